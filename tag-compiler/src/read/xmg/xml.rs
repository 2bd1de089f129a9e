//! An XML document as a flat list of elements. A DTD is never read, so no entity but XML's own is expanded.

use quick_xml::XmlVersion;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

use crate::diagnostic::{Diagnostic, Place};
use crate::limits::{Limit, Limits};
use crate::read::decode::normalize;
use crate::read::sources::Text;

const ENTITY_HINT: &str = "a DTD is never read; write the character itself, or a reference such as `&#233;`";

/// The elements in preorder. There is at least one.
pub(super) struct Document(Vec<Data>);

struct Data {
    name: String,
    attributes: Vec<(String, String)>,
    text: String,
    parent: Option<usize>,
    children: Vec<usize>,
    place: Place,
}

#[derive(Clone, Copy)]
pub(super) struct Element<'a> {
    all: &'a [Data],
    data: &'a Data,
}

impl Document {
    pub(super) fn parse(text: Text, limits: &Limits) -> Result<Self, Diagnostic> {
        let mut reader = quick_xml::Reader::from_str(text.all);
        reader.config_mut().expand_empty_elements = true;
        let (mut elements, mut open) = (Vec::<Data>::new(), Vec::<usize>::new());
        let boundary = |offset: u64| {
            (0..=text.all.len().min(offset as usize)).rfind(|&offset| text.all.is_char_boundary(offset)).unwrap_or(0)
        };
        loop {
            let start = boundary(reader.buffer_position());
            let event = reader.read_event().map_err(|error| {
                let offset = boundary(reader.error_position()).max(start);
                malformed(Place::in_file(text.file, offset..offset), error)
            })?;
            let place = Place::in_file(text.file, start..boundary(reader.buffer_position()));
            let content = match event {
                Event::Start(tag) => {
                    let (index, parent) = (elements.len(), open.last().copied());
                    match parent {
                        Some(parent) => elements[parent].children.push(index),
                        None if index > 0 => return Err(malformed(place, "a document has only one root")),
                        None => {}
                    }
                    let (name, attributes) = (tag.local_name().as_ref().to_owned(), attributes(&tag, place)?);
                    elements.push(Data { name, attributes, text: String::new(), parent, children: Vec::new(), place });
                    open.push(index);
                    limits.check(Limit::Nesting, open.len()).map_err(|exceeded| exceeded.at(place))?;
                    continue;
                }
                Event::End(_) => {
                    if let Some(index) = open.pop() {
                        elements[index].text = normalize(elements[index].text.trim());
                    }
                    continue;
                }
                Event::Text(content) => content.into_inner(),
                Event::CData(content) => content.into_inner(),
                Event::GeneralRef(name) => {
                    let reference = format!("&{};", name.into_inner());
                    unescape(&reference).map_err(|error| malformed(place, error).hint(ENTITY_HINT))?.into_owned().into()
                }
                Event::Eof => {
                    return match open.pop() {
                        Some(index) => Err(malformed(elements[index].place, "this element is never closed")),
                        None if elements.is_empty() => {
                            Err(malformed(Place::in_file(text.file, 0..0), "there is no element"))
                        }
                        None => Ok(Self(elements)),
                    };
                }
                _ => continue,
            };
            if let Some(&index) = open.last() {
                elements[index].text.push_str(&content);
            }
        }
    }

    pub(super) fn root(&self) -> Element<'_> {
        Element { all: &self.0, data: &self.0[0] }
    }

    /// Every element of this name, at any depth.
    pub(super) fn all(&self, name: &str) -> impl Iterator<Item = Element<'_>> {
        self.0.iter().filter(move |data| data.name == name).map(|data| Element { all: &self.0, data })
    }
}

fn attributes(tag: &BytesStart, place: Place) -> Result<Vec<(String, String)>, Diagnostic> {
    let mut attributes = Vec::new();
    for attribute in tag.attributes() {
        let attribute = attribute.map_err(|error| malformed(place, error))?;
        let value = attribute
            .normalized_value(XmlVersion::Implicit1_0)
            .map_err(|error| malformed(place, error).hint(ENTITY_HINT))?;
        attributes.push((attribute.key.0.to_owned(), normalize(value.trim())));
    }
    Ok(attributes)
}

fn malformed(place: Place, cause: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::error(place, format!("the XML is malformed: {cause}"))
}

impl<'a> Element<'a> {
    pub(super) fn name(self) -> &'a str {
        &self.data.name
    }

    /// Its own text, trimmed.
    pub(super) fn text(self) -> &'a str {
        &self.data.text
    }

    /// Its opening tag.
    pub(super) fn place(self) -> Place {
        self.data.place
    }

    pub(super) fn attribute(self, name: &str) -> Option<&'a str> {
        self.data.attributes.iter().find(|(key, _)| key == name).map(|(_, value)| value.as_str())
    }

    pub(super) fn required(self, name: &str) -> Result<&'a str, Diagnostic> {
        self.attribute(name)
            .ok_or_else(|| Diagnostic::error(self.place(), format!("this `{}` lacks its `{name}`", self.name())))
    }

    pub(super) fn parent(self) -> Option<Self> {
        self.data.parent.map(|parent| Self { data: &self.all[parent], ..self })
    }

    pub(super) fn elements(self) -> impl DoubleEndedIterator<Item = Self> {
        self.data.children.iter().map(move |&child| Self { data: &self.all[child], ..self })
    }

    pub(super) fn children(self, name: &'static str) -> impl DoubleEndedIterator<Item = Self> {
        self.elements().filter(move |child| child.name() == name)
    }

    pub(super) fn child(self, name: &'static str) -> Option<Self> {
        self.children(name).next()
    }
}
