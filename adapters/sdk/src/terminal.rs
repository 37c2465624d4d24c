//! Text that was meant for a terminal.

/// The line without colour codes, other escape sequences and control characters. Tabs stay.
pub fn without_terminal_codes(line: &str) -> String {
    let mut plain = String::with_capacity(line.len());
    let mut characters = line.chars();
    while let Some(character) = characters.next() {
        if character == '\x1b' {
            if characters.next() == Some('[') {
                characters.find(|last| ('@'..='~').contains(last));
            }
        } else if character == '\t' || !character.is_control() {
            plain.push(character);
        }
    }
    plain
}
