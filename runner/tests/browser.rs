//! Uses a real report in headless Chromium, over the DevTools protocol on a pipe.
#![cfg(unix)]

use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;
use std::{fs, thread};

use orthodox_reports::{CaseResult, Harm, Results, Status, StoredFault};
use serde_json::{Value, json};

/// How long the browser may be silent before the test gives up on it.
const PATIENCE: Duration = Duration::from_secs(120);

/// Chromium reads the protocol from descriptor 3 and answers on 4.
const LAUNCH: &str = r#"
    browser=$(command -v chromium || command -v chromium-browser || command -v google-chrome) ||
        { echo "chromium is not on PATH" >&2; exit 127; }
    exec "$browser" "$@" 3<&0 4>&1 </dev/null >&2"#;

const FLAGS: [&str; 10] = [
    "--headless",
    "--remote-debugging-pipe",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--log-level=3",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND",
];

/// A browser with one page.
struct Browser {
    process: Child,
    messages: Receiver<Value>,
    last_id: u64,
    session: Option<Value>,
    events: Vec<Value>,
}

impl Browser {
    fn start(profile: &Path) -> Browser {
        fs::create_dir(profile).unwrap();
        // Chromium refuses to start as root with its sandbox on.
        let is_root = fs::metadata(profile).unwrap().uid() == 0;
        let mut process = Command::new("sh")
            .args(["-c", LAUNCH, "sh"])
            .args(FLAGS)
            .args(is_root.then_some("--no-sandbox"))
            .arg(format!("--user-data-dir={}", profile.display()))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let replies = BufReader::new(process.stdout.take().unwrap()).split(0).map_while(Result::ok);
        let (sender, messages) = mpsc::channel();
        thread::spawn(move || {
            replies
                .map(|reply| serde_json::from_slice(&reply).unwrap())
                .try_for_each(|m| sender.send(m))
        });

        let mut browser = Browser { process, messages, last_id: 0, session: None, events: vec![] };
        let page = browser.call("Target.createTarget", json!({"url": "about:blank"}));
        let attach = json!({"targetId": page["targetId"], "flatten": true});
        browser.session = Some(browser.call("Target.attachToTarget", attach)["sessionId"].take());
        for domain in ["Page", "Runtime", "Log", "Network"] {
            browser.call(&format!("{domain}.enable"), json!({}));
        }
        browser
    }

    fn receive(&mut self) -> Value {
        self.messages.recv_timeout(PATIENCE).expect("Chromium gave no answer")
    }

    fn call(&mut self, method: &str, params: Value) -> Value {
        self.last_id += 1;
        let mut request = json!({"id": self.last_id, "method": method, "params": params});
        if let Some(session) = &self.session {
            request["sessionId"] = session.clone();
        }
        write!(self.process.stdin.as_ref().unwrap(), "{request}\0").unwrap();
        loop {
            let mut message = self.receive();
            if message["id"] == self.last_id {
                assert!(message["error"].is_null(), "{method}: {message}");
                return message["result"].take();
            }
            self.events.push(message);
        }
    }

    fn events_named(&self, method: &str) -> Vec<&Value> {
        self.events.iter().filter(|event| event["method"] == method).collect()
    }

    fn open(&mut self, url: &str) {
        self.call("Page.navigate", json!({"url": url}));
        while self.events_named("Page.loadEventFired").is_empty() {
            let event = self.receive();
            self.events.push(event);
        }
    }

    fn resize(&mut self, width: u32, height: u32) {
        let size =
            json!({"width": width, "height": height, "deviceScaleFactor": 1, "mobile": false});
        self.call("Emulation.setDeviceMetricsOverride", size);
    }

    fn eval(&mut self, script: &str) -> Value {
        let request = json!({"expression": script, "returnByValue": true});
        let mut reply = self.call("Runtime.evaluate", request);
        assert!(reply["exceptionDetails"].is_null(), "{script}: {reply}");
        reply["result"]["value"].take()
    }

    fn press(&mut self, key: &str, text: &str) {
        for kind in ["keyDown", "keyUp"] {
            self.call("Input.dispatchKeyEvent", json!({"type": kind, "key": key, "text": text}));
        }
    }

    /// Focuses an element and presses Enter on it.
    fn activate(&mut self, selector: &str) {
        self.eval(&format!("document.querySelector({}).focus()", json!(selector)));
        self.press("Enter", "\r");
    }

    /// Picks the option with this text in one of the filters.
    fn choose(&mut self, filter: &str, text: &str) {
        self.eval(&format!(
            "{{ const select = document.forms.filters.elements.{filter};
                [...select.options].find((option) => option.text === {}).selected = true;
                select.dispatchEvent(new Event('input', {{ bubbles: true }})); }}",
            json!(text)
        ));
    }

    /// The text of each visible element that matches.
    fn visible(&mut self, selector: &str) -> Vec<String> {
        let script = format!(
            "[...document.querySelectorAll({})].filter((e) => e.checkVisibility()).map((e) => e.innerText)",
            json!(selector)
        );
        serde_json::from_value(self.eval(&script)).unwrap()
    }

    /// The ids of all the cases that the filters let through.
    fn listed_cases(&mut self) -> Vec<String> {
        if !self.visible("#show-all").is_empty() {
            self.activate("#show-all");
        }
        let mut ids = self.visible("#case-list summary code");
        ids.sort();
        ids
    }
}

impl Drop for Browser {
    /// Chromium quits, with its children, when the pipe closes.
    fn drop(&mut self) {
        drop(self.process.stdin.take());
        while self.messages.recv_timeout(PATIENCE).is_ok() {}
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

/// Runs the suite on the system's driver. A driver with no numeric finding leaves nothing to open,
/// so then the stored results of a broken one are rendered.
fn make_report(out: &Path) -> (Results, Vec<StoredFault>) {
    let orthodox = |arguments: &[&str]| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_orthodox"));
        let output = command.args(arguments).arg("--out").arg(out).output().unwrap();
        assert!(matches!(output.status.code(), Some(0 | 1)), "{output:?}");
        let results = Results::read(&out.join("results.json")).unwrap();
        let faults = results.faults.clone();
        let by_rule = || results.faults().into_iter().map(StoredFault::from).collect();
        let mut faults: Vec<_> = faults.unwrap_or_else(by_rule);
        faults.retain(|fault| fault.harm != Harm::Warning);
        (results, faults)
    };
    let (results, faults) = orthodox(&["run", "--target", "gl"]);
    if faults.iter().any(|fault| fault.finding.numbers.is_some()) {
        return (results, faults);
    }
    orthodox(&[
        "report",
        concat!(env!("CARGO_MANIFEST_DIR"), "/../reports/tests/fixtures/format-1.json"),
    ])
}

#[test]
#[ignore = "needs chromium"]
fn a_report_is_filtered_and_a_finding_opened_by_keyboard() {
    let folder = tempfile::tempdir().unwrap();
    let (results, faults) = make_report(folder.path());
    let place = faults.iter().position(|fault| fault.finding.numbers.is_some()).unwrap();
    let fault = &faults[place];
    let url = format!("file://{}/report.html", folder.path().display());

    let mut browser = Browser::start(&folder.path().join("profile"));
    browser.resize(1280, 800);
    browser.open(&url);
    assert_eq!(browser.visible("h1"), ["Not conformant"]);
    assert!(browser.visible("header dd").contains(&results.target.renderer));
    assert_eq!(browser.visible("#faults summary").len(), faults.len());
    let table = "document.querySelector('#commands > :last-child').getBoundingClientRect()";
    assert_eq!(browser.eval(&format!("{table}.top < innerHeight")), true);
    assert_eq!(browser.listed_cases().len(), results.cases.len());

    // Filter by status, and then by rule as well.
    let mut failed: Vec<_> = results.cases.iter().filter(|c| c.status == Status::Fail).collect();
    browser.choose("status", "Fail");
    assert_eq!(browser.listed_cases(), failed.iter().map(|case| &*case.id).collect::<Vec<_>>());
    failed.retain(|case| {
        case.rules.iter().chain(case.findings.iter().map(|f| &f.rule)).any(|r| *r == fault.rule)
    });
    browser.choose("rule", &fault.rule);
    assert_eq!(browser.listed_cases(), failed.iter().map(|case| &*case.id).collect::<Vec<_>>());

    // Open a fault, and follow it to its example among the cases.
    let name = format!("#F{}", place + 1);
    assert!(browser.visible("mark").is_empty());
    browser.activate(&format!("{name} summary"));
    let wrong = fault.finding.numbers.as_ref().unwrap().wrong.len();
    assert_eq!(browser.visible(".observed mark").len(), wrong);
    browser.activate(&format!("{name} [data-search]"));
    assert_eq!(browser.visible("#case-list [open] summary code"), [&*fault.example]);
    assert!(!browser.visible("#case-list .finding").is_empty());

    // A reason for skipping leads to just the cases that it covers.
    let reason = browser.visible("#skipped td").remove(0);
    let has_reason = |case: &&CaseResult| case.skip.as_ref().is_some_and(|s| s.reason == reason);
    browser.activate("#skipped a");
    assert_eq!(browser.listed_cases().len(), results.cases.iter().filter(has_reason).count());

    browser.press("/", "/");
    browser.call("Input.insertText", json!({"text": " no-such-word "}));
    assert_eq!(browser.listed_cases(), [""; 0]);

    let background = "getComputedStyle(document.body).backgroundColor";
    let [light, dark] = ["light", "dark"].map(|scheme| {
        let media = json!({"features": [{"name": "prefers-color-scheme", "value": scheme}]});
        browser.call("Emulation.setEmulatedMedia", media);
        browser.eval(background)
    });
    assert_ne!(light, dark);

    browser.resize(360, 740);
    browser.eval("document.querySelectorAll('.fault, #run details').forEach((e) => e.open = true)");
    assert_eq!(browser.eval("document.documentElement.scrollWidth <= innerWidth"), true);

    for complaint in ["Runtime.exceptionThrown", "Runtime.consoleAPICalled", "Log.entryAdded"] {
        assert_eq!(browser.events_named(complaint), [&Value::Null; 0]);
    }
    let requests = browser.events_named("Network.requestWillBeSent");
    let urls: Vec<_> = requests.iter().map(|event| &event["params"]["request"]["url"]).collect();
    assert_eq!(urls, [&url]);
}
