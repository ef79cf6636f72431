//! The program as a user runs it.

use std::io::Write;
use std::process::{Command, Stdio};

#[test]
fn only_the_names_of_settings_change() {
    let text = "# port\nport=1 ;\r\nlog { port = [port, \"é\",]; port = ? 2; }\n";
    let mut command = Command::new(env!("CARGO_BIN_EXE_rowan-tree"));
    command.args(["port", "address"]).stdin(Stdio::piped());
    let mut child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child
        .stdin
        .take()
        .unwrap()
        .write_all(text.as_bytes())
        .unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(
        String::from_utf8_lossy(&output.stdout),
        "# port\naddress=1 ;\r\nlog { address = [port, \"é\",]; port = ? 2; }\n"
    );
    assert!(
        output.stderr.starts_with(b"3:35: unexpected character '?'"),
        "{output:?}"
    );
}
