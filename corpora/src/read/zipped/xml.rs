//! Gathering the paragraphs of some XML, with a format to say what each element is.

use html_escape::decode_html_entities;
use quick_xml::events::{BytesStart, Event};

use super::archive::{Part, damaged};
use crate::Cause;

/// A start tag. Names are without their prefixes.
pub(super) struct Tag<'a>(&'a BytesStart<'a>);

impl Tag<'_> {
    pub fn name(&self) -> &str {
        self.0.local_name().into_inner()
    }

    pub fn attribute(&self, name: &str) -> Option<String> {
        let mut attributes = self.0.attributes().flatten();
        let found = attributes.find(|one| one.key.local_name().into_inner() == name)?;
        Some(decode_html_entities(&found.value).into_owned())
    }
}

/// What an element is to the text.
#[derive(Clone, Copy)]
pub(super) enum Role {
    /// A paragraph, even if it is inside another, as a footnote or a text box is.
    Paragraph {
        /// Whether the characters directly inside it are text.
        is_text: bool,
    },
    /// The characters directly inside it are not text, though its elements may hold some.
    Container,
    /// The characters directly inside it are text.
    Text,
    /// It reads as this, whatever is inside it.
    As(&'static str),
    /// It is a property that hides the rest of the run around it, which is its grandparent.
    HidesRun,
}

/// The paragraphs of a part, in the order in which they start.
pub(super) fn paragraphs(
    part: &Part,
    mut role_of: impl FnMut(&Tag) -> Role,
) -> Result<Vec<String>, Cause> {
    let mut reader = quick_xml::Reader::from_str(&part.text);
    reader.config_mut().expand_empty_elements = true;
    let mut paragraphs: Vec<String> = Vec::new();
    // The role of each open element, and the paragraph that it is in.
    let mut open: Vec<(Role, Option<usize>)> = Vec::new();
    // All is hidden while at least this many elements are open.
    let mut hidden_from = usize::MAX;
    loop {
        let event =
            reader.read_event().map_err(|error| damaged(format!("{:?}: {error}", part.name)))?;
        let (outer, paragraph) = open.last().copied().unwrap_or((Role::Container, None));
        let is_hidden = open.len() >= hidden_from;
        let is_text = !is_hidden && matches!(outer, Role::Text | Role::Paragraph { is_text: true });
        let mut write = |text: &str| paragraph.into_iter().for_each(|at| paragraphs[at] += text);
        match event {
            Event::Start(tag) => {
                let role = if is_hidden { Role::Container } else { role_of(&Tag(&tag)) };
                match role {
                    Role::As(text) => {
                        write(text);
                        hidden_from = open.len() + 1;
                    }
                    Role::HidesRun => hidden_from = open.len().saturating_sub(1),
                    Role::Paragraph { .. } => paragraphs.push(String::new()),
                    Role::Container | Role::Text => {}
                }
                let own = matches!(role, Role::Paragraph { .. }).then(|| paragraphs.len() - 1);
                open.push((role, own.or(paragraph)));
            }
            Event::End(_) => {
                open.pop();
                if open.len() < hidden_from {
                    hidden_from = usize::MAX;
                }
            }
            Event::Text(text) if is_text => write(&text),
            Event::CData(text) if is_text => write(&text),
            Event::GeneralRef(name) if is_text => {
                write(&decode_html_entities(&format!("&{};", &*name)))
            }
            Event::Eof if open.is_empty() => return Ok(paragraphs),
            Event::Eof => return Err(damaged(format!("{:?} breaks off", part.name))),
            _ => {}
        }
    }
}

/// What `pick` finds in the start tags of a part.
pub(super) fn find<T>(part: &Part, pick: impl Fn(&Tag) -> Option<T>) -> Result<Vec<T>, Cause> {
    let mut found = Vec::new();
    paragraphs(part, |tag| {
        found.extend(pick(tag));
        Role::Container
    })?;
    Ok(found)
}
