//! XML whose closing tags must repeat the opening ones, which no context-free grammar can require.

use tag_macros::tag_grammar;

#[derive(Debug, Default, PartialEq)]
struct Element<'a> {
    name: String,
    attributes: Vec<(&'a str, &'a str)>,
    children: Vec<Element<'a>>,
}

tag_grammar! {
    lig Xml -> Element<'input> {
        start Element;
        type Attribute = (&'input str, &'input str);
        type Close = ();
        type Skip = ();
        type Text = ();

        Element -> '<' Name;

        // The name goes onto the list, where it waits for the closing tag, or is dropped if there is none.
        for c in ('a'..='z' | '0'..='9' | '-') {
            Name[..]    -> letter:c mut element:Rest[.. c] => { element.name.insert(0, letter); element };
            Close[.. c] -> Close[..] c;
            Skip[.. c]  -> Skip[..];
        }
        Close -> ();
        Skip  -> ();

        Rest[..] -> Name[..];
        Rest[..] -> attributes:Attribute* "/>" Skip[..] => Element { attributes, ..Element::default() };
        Rest[..] -> attributes:Attribute* '>' Text children:(Element Text)* "</" Close[..] '>'
                 => Element { name: String::new(), attributes, children };

        Attribute -> ' ' key:$('a'..='z'+) "=\"" value:$(!'"'*) '"' => (key, value);
        Text      -> !'<'*;
    }
}

fn main() -> Result<(), tag_runtime::Error> {
    let list = Xml::evaluate(r#"<list kind="fruit"> <item>fig</item> <gap/> </list>"#)?;
    println!("{list:?}");
    assert_eq!((&*list.name, &list.attributes[..]), ("list", &[("kind", "fruit")][..]));
    assert!(list.children.iter().map(|child| &child.name).eq(["item", "gap"]));

    let error = Xml::recognize("<list><item></list></item>").unwrap_err();
    println!("{error}");
    assert_eq!(error.to_string(), "line 1, column 15: unexpected 'l'; expected 'i'");
    Ok(())
}
