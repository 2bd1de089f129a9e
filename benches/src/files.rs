//! Files of a few megabytes, against rust-peg with the same rules and the same actions.

use std::fmt::Write;

use fastrand::Rng;
use serde_json::{Value, json};

use crate::measure::{Target, costs, figure, in_turns, once, report_cost, row, size, time};

tag_macros::tag_grammar! {
    include "../tests/data/workloads/json.tg";
    include "../tests/data/workloads/xml.tg";
}

peg::parser! {
    grammar peer() for str {
        rule space() = [' ' | '\n' | '\r' | '\t']*

        pub rule json() -> Value = space() value:element() { value }
        rule element() -> Value = value:item() space() { value }
        rule item() -> Value
            = "null" { Value::Null }
            / "true" { Value::Bool(true) }
            / "false" { Value::Bool(false) }
            / text:text() { Value::String(text) }
            / number:$("-"? ("0" / ['1'..='9'] digit()*) ("." digit()+)? (['e' | 'E'] ['+' | '-']? digit()+)?)
                {? number.parse().map(Value::Number).or(Err("a number")) }
            / "[" space() items:element() ** ("," space()) "]" { Value::Array(items) }
            / "{" space() members:member() ** ("," space()) "}" { Value::Object(members.into_iter().collect()) }
        rule member() -> (String, Value) = key:text() space() ":" space() value:element() { (key, value) }
        rule text() -> String = "\"" letters:letter()* "\"" { letters.into_iter().collect() }
        rule letter() -> char
            = [^ '"' | '\\' | '\0'..='\x1f']
            / "\\" c:['"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't']
                { match c { 'b' => '\x08', 'f' => '\x0c', 'n' => '\n', 'r' => '\r', 't' => '\t', c => c } }
            / "\\u" digits:$(['0'..='9' | 'a'..='f' | 'A'..='F']*<4>)
                {? u32::from_str_radix(digits, 16).ok().and_then(char::from_u32).ok_or("a character") }
        rule digit() = ['0'..='9']

        pub rule xml() = space() tag() space()
        rule tag() = "<" opened:name() attribute()* ("/>" / ">" ([^ '<'] / tag())* "</" closes(opened) ">")
        rule name() -> &'input str = $(['a'..='z' | 'A'..='Z' | '0'..='9' | '_' | '-' | ':' | '.']+)
        rule closes(opened: &str) = closed:name() {? if closed == opened { Ok(()) } else { Err("the same name") } }
        rule attribute() = " " ['a'..='z' | 'A'..='Z' | '_' | '-' | ':']+ "=\"" [^ '"' | '<']* "\""
    }
}

const BYTES: usize = 4_000_000;

fn word(random: &mut Rng) -> String {
    (0..random.usize(2..10)).map(|_| random.lowercase()).collect()
}

fn prose(random: &mut Rng) -> String {
    let words = (0..random.usize(1..12)).map(|_| match random.u8(..40) {
        0 => "caf\u{e9}".to_owned(),
        1 => format!("'{}'\n", word(random)),
        _ => word(random),
    });
    words.collect::<Vec<_>>().join(" ")
}

/// Records with strings, numbers and lists, half of them indented.
fn json_text(bytes: usize) -> String {
    let (random, mut text) = (&mut Rng::with_seed(1), String::from("["));
    while text.len() < bytes {
        let tags: Vec<_> = (0..random.usize(..5)).map(|_| word(random)).collect();
        let record = json!({
            "id": random.u32(..1_000_000),
            "name": word(random),
            "active": random.bool(),
            "about": prose(random),
            "tags": tags,
            "place": { "latitude": f64::from(random.i32(-9000..9000)) / 100.0, "floor": random.u8(..20), "room": null },
        });
        if random.bool() { write!(text, "{record},") } else { writeln!(text, "{record:#},") }.unwrap();
    }
    text + "null]"
}

/// Elements with 40 names, a third of them empty, with attributes and text.
fn xml_text() -> String {
    let random = &mut Rng::with_seed(1);
    let names: Vec<_> = (0..40).map(|_| word(random)).collect();
    let (mut text, mut open) = (String::from("<root>"), Vec::new());
    while text.len() < BYTES || !open.is_empty() {
        if let Some(name) = open.pop_if(|_| text.len() >= BYTES || random.u8(..5) < 2) {
            writeln!(text, "</{name}>").unwrap();
            continue;
        }
        let name = &names[random.usize(..names.len())];
        write!(text, "<{name}").unwrap();
        for _ in 0..random.usize(..3) {
            write!(text, " {}=\"{}\"", names[random.usize(..names.len())], word(random)).unwrap();
        }
        match random.u8(..3) {
            0 => text.push_str("/>"),
            1 => write!(text, ">{}</{name}>", prose(random)).unwrap(),
            _ => {
                text.push('>');
                open.push(name);
            }
        }
    }
    text + "</root>"
}

type Evaluate = fn(&str) -> Value;

const JSON_PARSERS: [(&str, Evaluate); 3] = [
    ("ours", |text| Json::evaluate(text).unwrap()),
    ("rust-peg", |text| peer::json(text).unwrap()),
    ("serde_json", |text| serde_json::from_str(text).unwrap()),
];

pub fn json() {
    let text = &json_text(BYTES);
    let [ours, others @ ..] = JSON_PARSERS.map(|(_, parse)| parse(text));
    assert!(others.iter().all(|value| *value == ours));
    drop((ours, others));
    let [ours, peg, serde] = in_turns(JSON_PARSERS.map(|(_, parse)| move || parse(text)));
    let work = "json.tg, 4 MB: evaluate to `serde_json::Value`";
    row(work, time(ours), format!("rust-peg {}", time(peg)), ours / peg, Target::AtMost(1.25));
    row("The same", time(ours), format!("serde_json {}", time(serde)), ours / serde, Target::None);
    let [[_, ours], [_, peg]] = costs([&["json", "ours"], &["json", "rust-peg"]]);
    row("The same: memory", size(ours), format!("rust-peg {}", size(peg)), ours / peg, Target::AtMost(2.0));

    let large = &json_text(50_000_000);
    let ((recognising, ()), (evaluating, value)) =
        (once(|| Json::recognize(large).unwrap()), once(|| Json::evaluate(large).unwrap()));
    assert!(value == serde_json::from_str::<Value>(large).unwrap());
    figure(
        "json.tg, 50 MB under the default limits: recognise, evaluate",
        format!("{}, {}", time(recognising), time(evaluating)),
    );
}

pub fn json_child(who: &str) {
    let (text, (_, parse)) = (json_text(BYTES), JSON_PARSERS.into_iter().find(|(name, _)| *name == who).unwrap());
    report_cost(|| parse(&text));
}

pub fn xml() {
    let text = &xml_text();
    let parsers: [fn(&str) -> bool; 2] = [|text| Xml::recognize(text).is_ok(), |text| peer::xml(text).is_ok()];
    let mismatched = text.replace("</root>", "</toor>");
    assert!(parsers.iter().all(|accepts| accepts(text) && !accepts(&mismatched)));
    let [ours, peg] = in_turns(parsers.map(|accepts| move || accepts(text)));
    let compared = format!("rust-peg {}", time(peg));
    row("xml.tg, 4 MB with empty elements: recognise", time(ours), compared, ours / peg, Target::AtMost(5.0));
}
