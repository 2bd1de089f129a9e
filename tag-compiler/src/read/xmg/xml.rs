//! An XML document as a flat list of elements. A DTD is never read, so no entity but XML's own is expanded.

use quick_xml::XmlVersion;
use quick_xml::errors::{Error, IllFormedError};
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

use crate::collections::{Collection, Gather};
use crate::diagnostic::{Diagnostic, Place};
use crate::ids::{IdVec, ids};
use crate::limits::{Limit, Limits};
use crate::read::decode::normalize;
use crate::read::sources::Text;

const ENTITY_HINT: &str =
    "write a plain `&` as `&amp;`; a DTD is never read, so for its entities write references such as `&#233;`";

ids! {
    /// An element of a document.
    ElementId;
}

/// The elements in preorder. There is at least one.
pub(super) struct Document(IdVec<ElementId, Data>);

struct Data {
    name: String,
    attributes: Vec<(String, String)>,
    text: String,
    parent: Option<ElementId>,
    children: Vec<ElementId>,
    place: Place,
}

#[derive(Clone, Copy)]
pub(super) struct Element<'a> {
    all: &'a IdVec<ElementId, Data>,
    data: &'a Data,
}

impl Document {
    pub(super) const ROOT: ElementId = ElementId(0);

    pub(super) fn with_root(name: &str, place: Place) -> Self {
        let mut document = Self(IdVec::default());
        document.add(None, name.to_owned(), Vec::new(), place);
        document
    }

    fn add(
        &mut self,
        parent: Option<ElementId>,
        name: String,
        attributes: Vec<(String, String)>,
        place: Place,
    ) -> ElementId {
        let id = self.0.push(Data { name, attributes, text: String::new(), parent, children: Vec::new(), place });
        parent.into_iter().for_each(|parent| self.0[parent].children.push(id));
        id
    }

    /// Adds a last child to an element.
    pub(super) fn push(
        &mut self,
        parent: ElementId,
        name: &str,
        attributes: &[(&str, &str)],
        place: Place,
    ) -> ElementId {
        let attributes = attributes.iter().map(|&(key, value)| (key.to_owned(), value.to_owned())).gather();
        self.add(Some(parent), name.to_owned(), attributes, place)
    }

    pub(super) fn set_text(&mut self, element: ElementId, text: &str) {
        self.0[element].text = normalize(text.trim());
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    /// Drops the elements that were added last.
    pub(super) fn truncate(&mut self, len: usize) {
        while let Some(Data { parent: Some(parent), .. }) = self.0.pop_beyond(len) {
            self.0[parent].children.pop();
        }
    }

    pub(super) fn parse(text: Text, limits: &Limits) -> Result<Self, Diagnostic> {
        let mut reader = quick_xml::Reader::from_str(text.all);
        reader.config_mut().expand_empty_elements = true;
        let (mut document, mut open) = (Self(IdVec::default()), Vec::<(ElementId, String)>::new());
        let boundary = |offset: u64| {
            (0..=text.all.len().min(offset as usize)).rfind(|&offset| text.all.is_char_boundary(offset)).unwrap_or(0)
        };
        loop {
            let start = boundary(reader.buffer_position());
            let event = reader.read_event().map_err(|error| {
                let offset = boundary(reader.error_position()).max(start);
                let is_ampersand = matches!(error, Error::IllFormed(IllFormedError::UnclosedReference));
                let fault = malformed(Place::in_file(text.file, offset..offset), error);
                if is_ampersand { fault.hint(ENTITY_HINT) } else { fault }
            })?;
            let place = Place::in_file(text.file, start..boundary(reader.buffer_position()));
            let content = match event {
                Event::Start(tag) => {
                    let parent = open.last().map(|&(parent, _)| parent);
                    if parent.is_none() && document.len() > 0 {
                        return Err(malformed(place, "a document has only one root"));
                    }
                    let (name, attributes) = (tag.local_name().as_ref().to_owned(), attributes(&tag, place)?);
                    open.push((document.add(parent, name, attributes, place), String::new()));
                    limits.check(Limit::Nesting, open.len()).map_err(|exceeded| exceeded.at(place))?;
                    continue;
                }
                Event::End(_) => {
                    if let Some((element, content)) = open.pop() {
                        document.set_text(element, &content);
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
                        Some((element, _)) => Err(malformed(document.0[element].place, "this element is never closed")),
                        None if document.len() == 0 => {
                            Err(malformed(Place::in_file(text.file, 0..0), "there is no element"))
                        }
                        None => Ok(document),
                    };
                }
                _ => continue,
            };
            if let Some((_, text)) = open.last_mut() {
                text.push_str(&content);
            }
        }
    }

    pub(super) fn root(&self) -> Element<'_> {
        Element { all: &self.0, data: &self.0[Self::ROOT] }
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

    /// The elements below it in preorder, but for those with one of the `excluded` names and all in them.
    pub(super) fn descendants(self, excluded: &'static [&str]) -> impl Iterator<Item = Self> {
        let inside = move |element: Self| element.elements().rev().filter(|child| !excluded.contains(&child.name()));
        let mut pending: Vec<_> = inside(self).gather();
        std::iter::from_fn(move || pending.pop().inspect(|&next| pending.add_all(inside(next))))
    }

    pub(super) fn children(self, name: &'static str) -> impl DoubleEndedIterator<Item = Self> {
        self.elements().filter(move |child| child.name() == name)
    }

    pub(super) fn child(self, name: &'static str) -> Option<Self> {
        self.children(name).next()
    }
}
