//! Drives a headless Chromium through its DevTools protocol, on a pipe.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use lrgen_test_support::Workdir;
use serde_json::{Value, json};

/// Only turns a hang into a failure.
const PATIENCE: Duration = Duration::from_secs(120);
const FLAGS: &str = "--headless --disable-gpu --disable-quic --no-first-run \
    --disable-background-networking --disable-component-update --disable-sync \
    --window-size=1280,900 --remote-debugging-pipe";

/// A browser with a fresh profile and one tab.
pub struct Browser {
    process: Child,
    messages: Receiver<Value>,
    calls: u64,
    session: Option<Value>,
    events: Vec<Value>,
    _profile: Workdir,
}

impl Browser {
    /// Opens the file at `page`, and waits until it has loaded.
    pub fn open(page: &Path) -> Self {
        let mut browser = Self::start();
        let tab = browser.call("Target.createTarget", json!({"url": "about:blank"}));
        let attach = json!({"targetId": tab["targetId"], "flatten": true});
        browser.session = Some(browser.call("Target.attachToTarget", attach)["sessionId"].take());
        for domain in ["Page", "Runtime", "Log", "Network"] {
            browser.call(&format!("{domain}.enable"), json!({}));
        }
        browser.call(
            "Page.navigate",
            json!({"url": format!("file://{}", page.display())}),
        );
        while browser.run("location.protocol + document.readyState") != "file:complete" {}
        browser
    }

    fn start() -> Self {
        let profile = Workdir::temporary();
        let is_root = profile.path("").metadata().unwrap().uid() == 0;
        // Chromium reads descriptor 3 and writes descriptor 4. As root it needs `--no-sandbox`.
        let mut process = Command::new("sh")
            .args([
                "-c",
                r#"exec chromium "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1"#,
                "sh",
            ])
            .args(FLAGS.split_whitespace())
            .args(is_root.then_some("--no-sandbox"))
            .arg(format!("--user-data-dir={}", profile.path("").display()))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let (sender, messages) = mpsc::channel();
        let output = BufReader::new(process.stdout.take().unwrap());
        thread::spawn(move || {
            let mut messages = output.split(0).map_while(Result::ok);
            messages.try_for_each(|bytes| sender.send(serde_json::from_slice(&bytes).unwrap()))
        });
        Self {
            process,
            messages,
            calls: 0,
            session: None,
            events: Vec::new(),
            _profile: profile,
        }
    }

    pub fn call(&mut self, method: &str, parameters: Value) -> Value {
        self.calls += 1;
        let mut call = json!({"id": self.calls, "method": method, "params": parameters});
        if let Some(session) = &self.session {
            call["sessionId"] = session.clone();
        }
        _ = self
            .process
            .stdin
            .as_ref()
            .unwrap()
            .write_all(format!("{call}\0").as_bytes());
        loop {
            let mut message = self
                .messages
                .recv_timeout(PATIENCE)
                .expect("`chromium` answers");
            if message["id"] == self.calls {
                assert!(message["error"].is_null(), "{method}: {message}");
                return message["result"].take();
            }
            self.events.push(message);
        }
    }

    /// The value of a JavaScript `expression`, once the page has drawn what came before it.
    pub fn run(&mut self, expression: &str) -> Value {
        let expression = format!(
            "new Promise((go) => requestAnimationFrame(() => setTimeout(go))).then(() => {{
                const $ = (selector) => document.querySelector(selector);
                const $$ = (selector) => [...document.querySelectorAll(selector)];
                return ({expression});
            }})"
        );
        let call = json!({"expression": expression, "awaitPromise": true, "returnByValue": true});
        let mut result = self.call("Runtime.evaluate", call);
        assert!(result["exceptionDetails"].is_null(), "{result}");
        result["result"]["value"].take()
    }

    /// Clicks with the mouse on what `selector` finds first.
    pub fn click(&mut self, selector: &str) {
        self.run(&format!(
            "$({selector:?}).scrollIntoView({{block: 'center'}})"
        ));
        let place = self.run(&format!("$({selector:?}).getBoundingClientRect().toJSON()"));
        let middle = |a: &str, b: &str| {
            place[a]
                .as_f64()
                .unwrap()
                .midpoint(place[b].as_f64().unwrap())
        };
        let (x, y) = (middle("left", "right"), middle("top", "bottom"));
        for kind in ["mousePressed", "mouseReleased"] {
            let event = json!({"type": kind, "x": x, "y": y, "button": "left", "clickCount": 1});
            self.call("Input.dispatchMouseEvent", event);
        }
    }

    /// Presses the key of this name, such as `a` or `Enter`.
    pub fn press(&mut self, key: &str) {
        let (code, text) = match key {
            "Enter" => (13, "\r"),
            "Tab" => (9, ""),
            "ArrowDown" => (40, ""),
            _ => (0, key),
        };
        for kind in ["keyDown", "keyUp"] {
            let event =
                json!({"type": kind, "key": key, "text": text, "windowsVirtualKeyCode": code});
            self.call("Input.dispatchKeyEvent", event);
        }
    }

    /// Every error, console message and request so far, other than the request for the page.
    pub fn disturbances(&mut self) -> Vec<&Value> {
        self.run("0");
        let disturbs = |event: &&Value| match event["method"].as_str().unwrap_or_default() {
            "Network.requestWillBeSent" => {
                event["params"]["requestId"] != event["params"]["loaderId"]
            }
            "Runtime.exceptionThrown" | "Runtime.consoleAPICalled" | "Log.entryAdded" => true,
            _ => false,
        };
        self.events.iter().filter(disturbs).collect()
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        // Chromium quits when its pipe closes, and takes its helpers with it.
        drop(self.process.stdin.take());
        while self.messages.recv_timeout(PATIENCE).is_ok() {}
        _ = self.process.kill();
        _ = self.process.wait();
    }
}
