use proptest::{prelude::*, test_runner::RngSeed};
use serde_json::json;

use super::*;

fn comment(content: &str) -> String {
    json!({"actions": [{"type": "comment", "content": content}]}).to_string()
}

fn judged(structured: Option<&str>, file: Option<&str>, message: Option<&str>) -> Result<TaskAnswer, String> {
    let reply = Reply { structured: structured.map(Into::into), final_text: message.map(Into::into) };
    judge(&reply, file.map(str::as_bytes), "/run/out.json")
}

#[test]
fn structured_output_beats_the_file_which_beats_the_message() {
    let (structured, file, message) = (comment("structured"), comment("file"), comment("message"));
    assert_eq!(judged(Some(&structured), Some(&file), Some(&message)).unwrap().comments, ["structured"]);
    assert_eq!(judged(None, Some(&file), Some(&message)).unwrap().comments, ["file"]);
    assert_eq!(judged(None, Some(" \n"), Some(&message)).unwrap().comments, ["message"]);
}

#[test]
fn each_way_of_not_answering_has_its_message() {
    let failure = |file| judged(None, file, Some("All done {\"a\": 1}")).unwrap_err();
    assert_eq!(failure(None), "CLI completed but output file was not created at /run/out.json");
    assert_eq!(failure(Some("")), "CLI completed but output file was empty");
    assert!(failure(Some("{")).starts_with("CLI output was not valid JSON: "));
    assert_eq!(
        failure(Some(r#"{"actions": [{"type": "change_status", "status": "done"}]}"#)),
        "CLI output structure was invalid: actions[0].status must be \"in_review\""
    );
}

#[test]
fn the_last_answer_in_a_message_counts() {
    let message = format!("The format is {}, so:\n```json\n{}\n```", comment("example"), comment("real"));
    assert_eq!(judged(None, None, Some(&message)).unwrap().comments, ["real"]);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn an_answer_is_found_in_any_prose(before in "[a-z{}\\[\\]:,é` \n]{0,80}", content in "x.{0,40}", after in "[a-z{}\"\\[\\]:,é` \n]{0,80}") {
        let message = format!("{before}{}{after}", comment(&content));
        prop_assert_eq!(judged(None, None, Some(&message)).unwrap().comments, [content]);
    }

    #[test]
    fn any_bytes_give_one_of_the_documented_failures(file in prop::collection::vec(any::<u8>(), 0..60), message in ".{0,60}") {
        let reply = Reply { structured: None, final_text: Some(message) };
        prop_assert!(judge::<TaskAnswer>(&reply, Some(&file), "out").unwrap_err().starts_with("CLI "));
    }
}
