"""A Malamar adapter for a CLI that reads a prompt on stdin and prints plain text."""

from componentize_py_types import Err, Ok
from wit_world import exports
from wit_world.imports import types


def launch(arguments: list[str], stdin: str = "") -> types.Launch:
    return types.Launch(arguments=arguments, variables=[], files=[], stdin=stdin, keep_stdin_open=False)


class Run:
    """What one run has printed so far."""

    def __init__(self) -> None:
        self.said: list[str] = []
        self.failure: types.Failure | None = None

    def read(self, line: types.Line) -> types.Event:
        if line.pipe == types.Pipe.STDOUT:
            # The host looks for the agent's answer in this text.
            self.said.append(line.text + "\n")
            return types.Event_Text(types.Passage(text=self.said[-1], continues=len(self.said) > 1))
        if "not logged in" in line.text.lower():
            self.failure = types.Failure_Auth(line.text)
            return types.Event_Notice(types.Notice(level=types.NoticeLevel.ERROR, text=line.text))
        return types.Event_Raw(line)


# Each run has an instance of the component to itself, so its state can live in the module.
run = Run()


class Cli(exports.Cli):
    def describe(self) -> types.Description:
        return types.Description(
            id="my-cli",
            name="my-cli",
            version="0.1.0",
            program="my-cli",
            capabilities=types.Capabilities(native_schema=False, resume=False, chat=True, usage=False, ai=True),
            state_paths=[],
            billing_variables=[],
            install_hint="",
            login_hint="Run `my-cli` in a terminal and log in.",
            rank=100,
        )

    def start(self, request: types.RunRequest) -> types.Launch:
        # Put the flags here that make the CLI run without asking questions. To refuse a run: raise Err("why").
        return launch(["--model", request.model] if request.model else [], request.prompt)

    def parse(self, lines: list[types.Line]) -> types.Parsed:
        events = [run.read(line) for line in lines]
        progress = types.Progress.HOPELESS if run.failure else types.Progress.WORKING
        return types.Parsed(events=events, reply="", progress=progress)

    def conclude(self, exit: types.Exit) -> types.Conclusion:
        if run.failure or exit != types.Exit_Code(0):
            # For a failure without an explanation, the host shows stderr.
            return types.Conclusion(outcome=Err(run.failure or types.Failure_Other("")), usage=None)
        answer = types.Answer(structured=None, final_text="".join(run.said) or None)
        return types.Conclusion(outcome=Ok(answer), usage=None)

    def check(self, request: types.CheckRequest) -> types.Launch | None:
        match request.kind:
            case types.CheckKind.VERSION:
                return launch(["--version"])
            case types.CheckKind.PROMPT:
                return launch([], "Reply with the single word OK.")
            case _:
                return None

    def read_check(self, kind: types.CheckKind, output: types.CheckOutput) -> types.CheckReading:
        if output.exit == types.Exit_Code(0):
            return types.CheckReading_Passed(output.stdout.strip())
        return types.CheckReading_Failed(types.Failure_Other(""))
