//! The HTML report, in Chromium.

use lrgen_test_support::Workdir;
use serde_json::{Value, json};

use crate::support::awkward::{AWKWARD_TOKENS, awkward_grammar};
use crate::support::chromium::Browser;
use crate::support::{Folder, state, table, under};

const NOTHING: [&Value; 0] = [];
const GRID: &str = "$$('#grid tr').map((row) => [...row.cells].map((cell) => cell.textContent))";

fn open(folder: &Folder, arguments: &str) -> Browser {
    let page = folder.run(&format!("report {arguments} --format html"));
    Browser::open(&Workdir::temporary().write("page.html", page.ok()))
}

/// The text of what the address names, which must be in view.
fn target(browser: &mut Browser) -> String {
    let is_in_view = "(({top}) => top >= $('header').offsetHeight && top < innerHeight)";
    let is_shown = format!(
        "$(':target').checkVisibility() && {is_in_view}($(':target').getBoundingClientRect())"
    );
    assert_eq!(browser.run(&is_shown), true);
    browser
        .run("$(':target').innerText")
        .as_str()
        .unwrap()
        .to_owned()
}

fn search(browser: &mut Browser, query: &str) {
    browser.press("/");
    query.chars().for_each(|c| browser.press(&c.to_string()));
}

#[test]
#[ignore = "needs Chromium"]
fn a_small_page_can_be_read_followed_and_searched() {
    let folder = Folder::textbook();
    let browser = &mut open(&folder, "dangling_else.y");
    says_the_same(browser, &folder.run("report dangling_else.y").ok());
    links_lead_from_a_diagram_to_a_conflict(browser);
    the_keyboard_finds_a_rule(browser);
    colours_follow_the_system(browser);
    assert_eq!(browser.disturbances(), NOTHING);

    browser.run("console.error('the test can see this')");
    assert_eq!(browser.disturbances().len(), 1);
}

#[test]
#[ignore = "needs Chromium"]
fn the_bar_hides_no_target_on_a_phone() {
    let browser = &mut open(&Folder::textbook(), "precedence.y");
    for width in [390, 280] {
        let phone = json!({"width": width, "height": 700, "deviceScaleFactor": 1, "mobile": false});
        browser.call("Emulation.setDeviceMetricsOverride", phone);
        assert_eq!(browser.run("$('header').offsetHeight > 100"), true);
        for section in ["Table", "States", "Tokens"] {
            browser.click(&format!("nav a[href='#{}']", section.to_lowercase()));
            assert!(target(browser).starts_with(section));
        }
    }
}

fn says_the_same(browser: &mut Browser, report: &str) {
    assert_eq!(
        browser.run(GRID),
        json!(table(under(report, "ACTION and GOTO")))
    );
    for number in 0..7 {
        let shown = browser.run(&format!("$('#state-{number}').innerText"));
        for line in state(report, number)
            .lines()
            .filter(|it| !it.contains("conflict"))
        {
            assert!(
                shown.as_str().unwrap().contains(&line[12..]),
                "{line} in {shown}"
            );
        }
    }
}

fn links_lead_from_a_diagram_to_a_conflict(browser: &mut Browser) {
    browser.click("svg a");
    assert!(target(browser).starts_with("i\t"));
    browser.click("#grid .bad a:last-child");
    assert!(target(browser).starts_with("2\tS → i S\t"));
    browser.click(":target td:last-child a");
    assert!(target(browser).starts_with("State 4"));
    browser.click(":target a[href^='#conflict']");
    assert!(target(browser).contains("ambiguous"));
    let trees =
        browser.run("$$('figure:has(.tree)').map((it) => it.getBoundingClientRect().toJSON())");
    assert_eq!(trees[0]["top"], trees[1]["top"]);
    assert!(trees[0]["right"].as_f64().unwrap() < trees[1]["left"].as_f64().unwrap());
}

fn the_keyboard_finds_a_rule(browser: &mut Browser) {
    search(browser, "i s");
    assert_eq!(
        browser.run("$$('#results code').map((it) => it.textContent)"),
        json!(["S → i S e S", "S → i S"])
    );
    for key in ["ArrowDown", "Enter"] {
        browser.press(key);
    }
    assert!(target(browser).starts_with("1\tS → i S e S"));
    browser.press("Tab");
    assert_eq!(
        browser.run("document.activeElement.closest('tr').id"),
        "rule-1"
    );
}

fn colours_follow_the_system(browser: &mut Browser) {
    let colours = "['color', 'backgroundColor'].map((it) => getComputedStyle(document.body)[it].match(/\\d+/)[0] > 127)";
    for (scheme, are_bright) in [("light", [false, true]), ("dark", [true, false])] {
        let features = json!({"features": [{"name": "prefers-color-scheme", "value": scheme}]});
        browser.call("Emulation.setEmulatedMedia", features);
        assert_eq!(browser.run(colours), json!(are_bright));
    }
}

#[test]
#[ignore = "needs Chromium"]
fn the_page_shows_each_name_as_it_is() {
    for flags in ["", "--ll1"] {
        let browser = &mut open(&awkward_grammar(), &format!("g.y {flags}"));
        let mut places = vec!["svg text", ".rules a", "#tokens code", "[data-set] a"];
        places.extend(flags.is_empty().then_some("#grid thead a"));
        for place in places {
            let texts = browser.run(&format!("$$('{place}').map((it) => it.textContent)"));
            for token in AWKWARD_TOKENS {
                assert!(
                    texts.as_array().unwrap().contains(&json!(token)),
                    "{token} in {place}"
                );
            }
        }
        search(browser, "<b");
        assert_eq!(
            browser.run("$('#results code').textContent"),
            AWKWARD_TOKENS[0]
        );
        assert_eq!(browser.run("$$('#b').length"), 0);
        assert_eq!(browser.disturbances(), NOTHING);
    }
}

#[test]
#[ignore = "needs Chromium and LRGEN_CORPUS"]
fn the_page_of_postgresql_draws_only_what_is_looked_at() {
    let browser = &mut open(&Folder::real(), "postgres.y");
    assert_eq!(
        browser.run("[$$('.state').length, $$('.state dl, #grid tr').length]"),
        json!([6450, 0])
    );

    search(browser, "selectstmt");
    browser.press("Enter");
    assert!(target(browser).starts_with("SelectStmt"));
    browser.click(":target .rules td:last-child a");
    assert!(target(browser).contains("SelectStmt → select_no_parens •"));
    search(browser, "s6449");
    browser.press("Enter");
    assert!(target(browser).starts_with("State 6449"));
    assert_eq!(browser.run("$$('.state dl').length"), 2);

    browser.click("nav a[href='#table']");
    browser.click("#pager button:first-child");
    assert_eq!(
        browser.run("$('#grid tbody tr:last-child th').textContent"),
        "6449"
    );
    assert_eq!(browser.disturbances(), NOTHING);
}
