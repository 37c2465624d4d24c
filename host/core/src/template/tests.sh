# Replace this with your project's test command. Exit 0 lets the task through; anything else goes back to the team.
if [ -f Cargo.toml ]; then cargo test
elif [ -f package.json ]; then npm test
elif [ -f go.mod ]; then go test ./...
elif [ -f pyproject.toml ] || [ -f pytest.ini ]; then python3 -m pytest
elif [ -f Makefile ]; then make test
else echo "No test command was found: there is no Cargo.toml, package.json, go.mod, pyproject.toml or Makefile here."; exit 1
fi
