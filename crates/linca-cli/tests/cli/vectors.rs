//! Answers that were computed independently, with PARI/GP or by enumeration.
//!
//! A line of `vectors/*.jsonl` has the `args`, and either fields to `expect` in the JSON answer or the `exit` status.

use std::path::Path;
use std::process::Command;

use serde_json::Value;

/// Whether `found` has all that `wanted` has. Objects may have more fields.
fn holds(found: &Value, wanted: &Value) -> bool {
    match (found, wanted) {
        (Value::Object(found), Value::Object(wanted)) => {
            wanted.iter().all(|(key, wanted)| found.get(key).is_some_and(|found| holds(found, wanted)))
        }
        (Value::Array(found), Value::Array(wanted)) => {
            found.len() == wanted.len()
                && found.iter().zip(wanted).all(|(found, wanted)| holds(found, wanted))
        }
        _ => found == wanted,
    }
}

#[test]
fn every_vector_holds() {
    let files = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/vectors").read_dir().unwrap();
    let text: String = files.map(|file| std::fs::read_to_string(file.unwrap().path()).unwrap()).collect();
    assert!(text.lines().count() > 200);
    for case in text.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()) {
        let arguments: Vec<&str> =
            case["args"].as_array().unwrap().iter().map(|word| word.as_str().unwrap()).collect();
        let done = Command::new(env!("CARGO_BIN_EXE_linca"))
            .args(&arguments)
            .args(["--format", "json"])
            .output()
            .unwrap();
        let status = i64::from(done.status.code().unwrap());
        assert_eq!(status, case["exit"].as_i64().unwrap_or(0), "{arguments:?}");
        assert!(status < 2 || !done.stderr.is_empty(), "{arguments:?} gives no reason");
        if let Some(wanted) = case.get("expect") {
            assert!(holds(&serde_json::from_slice(&done.stdout).unwrap(), wanted), "{arguments:?}");
        }
    }
}
