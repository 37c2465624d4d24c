//! Whatever a CLI prints, no adapter traps, and the way that lines are batched changes nothing.

use malamar_core::adapter::{Exit, Line};
use malamar_plugins::replay::{Recording, replay, sample_request};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed, TestRunner};
use serde_json::{Value, json};

use crate::support::*;

#[derive(Clone, Debug)]
enum Damage {
    None,
    Drop,
    Repeat,
    Cut(Index),
    Replace(String),
    SwapPipe,
    /// Puts the value in place of one node of the line's JSON.
    Graft(Index, Value),
}

fn damage() -> impl Strategy<Value = Damage> {
    let odd_values = vec![
        json!(null),
        json!(true),
        json!(-1),
        json!(u64::MAX),
        json!(1e308),
        json!(""),
        json!("é😀\u{1b}[\u{0}"),
        json!("try again in 99999999999999999999 days 1.5 hours"),
        json!("API Error: é"),
        json!([]),
        json!([[null]]),
        json!({}),
    ];
    let odd_lines = [r#"{"type":"\ud83d"}"#, r#"{"a":"\u"#, "{\\é", "{}", "\u{1b}", ""].map(String::from).to_vec();
    prop_oneof![
        12 => Just(Damage::None),
        1 => Just(Damage::Drop),
        1 => Just(Damage::Repeat),
        1 => any::<Index>().prop_map(Damage::Cut),
        1 => prop_oneof![".*", select(odd_lines), Just(r#"{"a":"#.repeat(5000))].prop_map(Damage::Replace),
        1 => Just(Damage::SwapPipe),
        8 => (any::<Index>(), select(odd_values)).prop_map(|(node, value)| Damage::Graft(node, value)),
    ]
}

fn pointers(value: &Value, here: String, found: &mut Vec<String>) {
    match value {
        Value::Array(items) => {
            items.iter().enumerate().for_each(|(at, item)| pointers(item, format!("{here}/{at}"), found))
        }
        Value::Object(fields) => fields.iter().for_each(|(key, field)| pointers(field, format!("{here}/{key}"), found)),
        _ => {}
    }
    found.push(here);
}

fn damaged(line: &Line, damage: &Damage) -> Vec<Line> {
    let text = match damage {
        Damage::None => line.text.clone(),
        Damage::Drop => return Vec::new(),
        Damage::Repeat => return vec![line.clone(), line.clone()],
        Damage::Cut(at) => line.text[..line.text.floor_char_boundary(at.index(line.text.len() + 1))].into(),
        Damage::Replace(text) => text.clone(),
        Damage::SwapPipe => return vec![stderr(&line.text), stdout(&line.text)],
        Damage::Graft(node, graft) => {
            let mut value = serde_json::from_str(&line.text).unwrap_or_default();
            let mut nodes = Vec::new();
            pointers(&value, String::new(), &mut nodes);
            if let Some(node) = value.pointer_mut(node.get::<String>(&nodes)) {
                *node = graft.clone();
            }
            value.to_string()
        }
    };
    vec![Line { stream: line.stream, text }]
}

#[test]
fn damaged_output_never_traps_and_batching_changes_nothing() {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
    let sources = ["claude", "codex", "gemini", "opencode"].map(|name| (name, name));
    for (name, folder) in sources.into_iter().chain([("qwen", "examples/qwen"), ("shell", "gemini")]) {
        let adapter = runtime.block_on(adapter(name));
        let recordings = Recording::read_all(&repository(&format!("adapters/{folder}/recordings"))).unwrap();
        let exits = select(vec![Exit::Code(0), Exit::Code(1), Exit::Code(i32::MAX), Exit::Signal(9), Exit::Ended]);
        let cases = (0..recordings.len(), prop::collection::vec(damage(), 24), 1..6usize, exits);
        let config = Config { cases: 150, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() };

        let outcome = TestRunner::new(config).run(&cases, |(recording, damages, batch, exit)| {
            let lines = recordings[recording].lines.iter().zip(damages.iter().cycle());
            let lines: Vec<Line> = lines.flat_map(|(line, damage)| damaged(line, damage)).collect();
            let request = sample_request();
            let at_once = runtime.block_on(replay(&adapter, &request, vec![&lines], exit))?;
            let in_parts = runtime.block_on(replay(&adapter, &request, lines.chunks(batch).collect(), exit))?;
            prop_assert_eq!(at_once, in_parts);
            Ok(())
        });
        outcome.unwrap_or_else(|error| panic!("{name}: {error}"));
    }
}
