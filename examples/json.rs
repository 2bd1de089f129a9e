//! JSON over characters, in linear time: repetitions, strings, matched text, and actions that can fail.

use tag_macros::tag_grammar;

#[derive(Clone, Debug, PartialEq)]
enum Value {
    Null,
    Bool(bool),
    Number(f64),
    Text(String),
    Array(Vec<Value>),
    Object(Vec<(String, Value)>),
}

tag_grammar! {
    #[deterministic]
    lig Json -> Value {
        start Document;
        type Space = ();
        type Digits = ();
        type Hex = ();
        type Text = String;
        type Units = Vec<u16>;

        Document -> Space Element;
        Element  -> Item Space;
        Space    -> (' ' | '\n' | '\r' | '\t')*;

        Item -> "null" => { Value::Null } | "true" => { Value::Bool(true) } | "false" => Value::Bool(false);
        Item -> number:$('-'? ('0' | '1'..='9' Digits?) ('.' Digits)? (('e' | 'E') ('+' | '-')? Digits)?)
             =>? number.parse().map(Value::Number);
        Item -> text:Text => Value::Text(text);
        Item -> '[' Space items:Element ** (',' Space) ']' => Value::Array(items);
        Item -> '{' Space members:(key:Text Space ':' Space value:Element => (key, value)) ** (',' Space) '}'
             => Value::Object(members);
        Digits -> '0'..='9'+;

        // Escapes give UTF-16, in which a character may take two units.
        Text  -> '"' units:Units* '"' =>? String::from_utf16(&units.concat());
        Units -> plain:!('"' | '\\' | '\0'..='\x1f') => plain.encode_utf16(&mut [0; 2]).to_vec();
        Units -> '\\' escaped:('"' | '\\' | '/') => vec![escaped as u16];
        Units -> '\\' unit:('b' => { 8 } | 't' => { 9 } | 'n' => { 10 } | 'f' => { 12 } | 'r' => 13) => vec![unit];
        Units -> "\\u" digits:$(Hex Hex Hex Hex) =>? u16::from_str_radix(digits, 16).map(|unit| vec![unit]);
        Hex   -> ('0'..='9' | 'a'..='f' | 'A'..='F');
    }
}

fn main() -> Result<(), tag_runtime::Error> {
    let value = Json::evaluate(r#"{ "crab": "\ud83e\udd80\n", "legs": [1e1, true, null] }"#)?;
    println!("{value:?}");
    let legs = Value::Array(vec![Value::Number(10.0), Value::Bool(true), Value::Null]);
    assert_eq!(value, Value::Object(vec![("crab".into(), Value::Text("🦀\n".into())), ("legs".into(), legs)]));

    for (text, expected) in [
        (r#"{"a" 1}"#, r"line 1, column 6: unexpected '1'; expected '\t', '\n', '\r', ' ' or ':'"),
        (r#"[0, "\ud83e"]"#, "line 1, column 5: invalid utf-16: lone surrogate found"),
    ] {
        let error = Json::evaluate(text).unwrap_err();
        println!("{text:16} {error}");
        assert_eq!(error.to_string(), expected);
    }
    Ok(())
}
