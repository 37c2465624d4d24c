document.title = "Malamar";
