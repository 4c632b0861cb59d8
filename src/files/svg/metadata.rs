//! The scene that an SVG carries as the text of a `metadata` element.
//!
//! It is read with an XML parser, since an editor that saves the file again may spell the same
//! element in many ways. Reading stops at that element, however long the drawing after it is.

use quick_xml::{
    Reader,
    escape::{partial_escape, unescape},
    events::{BytesStart, Event},
};

use crate::{
    error::{Error, Result},
    files::text,
    scene::Scene,
};

const ID: &str = "fracterm-scene";

/// The `title` and `metadata` elements of a scene.
pub fn elements(scene: &Scene) -> String {
    let title = escape(&scene.marked_title());
    let toml = escape(&scene.to_toml());
    format!("<title>{title}</title>\n<metadata id=\"{ID}\">{toml}</metadata>")
}

/// The text of the scene in an SVG; none if `text` is not an SVG.
pub fn embedded_scene(text: &str) -> Result<Option<String>> {
    if !text.trim_start().starts_with('<') {
        return Ok(None);
    }
    match find_scene(text) {
        Ok(Some(scene)) => Ok(Some(scene)),
        Ok(None) => Err(Error::new("this file holds no scene")
            .cure("open a scene file, or an export that still has its metadata")),
        Err(error) => {
            Err(Error::new(format!("the SVG is damaged ({error})")).cure("copy it again"))
        }
    }
}

/// Whether `text` is a sound SVG that carries no scene.
pub fn lacks_scene(text: &str) -> bool {
    text.trim_start().starts_with('<') && matches!(find_scene(text), Ok(None))
}

fn find_scene(svg: &str) -> quick_xml::Result<Option<String>> {
    let mut reader = Reader::from_str(svg);
    loop {
        match reader.read_event()? {
            Event::Start(element) if element.local_name().as_ref() == "metadata" => {
                let text = own_text(&mut reader)?;
                // Optimizers shorten or drop an id that nothing refers to.
                let names_family =
                    text.lines().any(|line| line.trim_start().starts_with("family = "));
                if has_scene_id(&element) || names_family {
                    return Ok(Some(text));
                }
            }
            Event::Eof => return Ok(None),
            _ => {}
        }
    }
}

fn has_scene_id(element: &BytesStart) -> bool {
    matches!(element.try_get_attribute("id"), Ok(Some(id)) if id.value == ID)
}

/// The text of the element that has just started, without that of the elements inside it: Inkscape
/// adds the document's author and license there.
fn own_text(reader: &mut Reader<&[u8]>) -> quick_xml::Result<String> {
    let mut content = String::new();
    loop {
        match reader.read_event()? {
            Event::Text(part) => content.push_str(&part),
            Event::CData(part) => content.push_str(&part),
            Event::GeneralRef(name) => {
                // An entity that the file defines for itself is kept as it is written.
                let reference = format!("&{};", &*name);
                content.push_str(unescape(&reference).as_deref().unwrap_or(&reference));
            }
            Event::Start(child) => {
                reader.read_to_end(child.name())?;
            }
            // A reference may have stood for a carriage return.
            Event::End(_) | Event::Eof => return Ok(text::with_plain_line_ends(&content)),
            _ => {}
        }
    }
}

pub fn escape(text: &str) -> String {
    // XML forbids these two characters.
    partial_escape(text.replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")).into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_scene_is_found_however_the_xml_is_spelled() {
        let scene = "family = \"l-system\"\ntitle = \"é > 1 & 2\"\n";
        let escaped = "family = \"l-system\"\ntitle = \"é &gt; 1 &amp; 2\"\n";
        let references =
            "family = &quot;l-system&#34;&#13;&#10;title = \"&#xE9; > 1 &#38; 2\"&#xA;";
        let license = "<rdf:RDF><dc:format>image/svg+xml</dc:format><dc:type/></rdf:RDF>";
        for content in [
            format!("<metadata\n   class='a>b'\n   id = 'fracterm-scene' >{escaped}</metadata\n>"),
            format!("<ns0:metadata id='fracterm-scene'>{references}</ns0:metadata>"),
            format!("<metadata id='fracterm-scene'><![CDATA[{scene}]]></metadata>"),
            format!("<metadata id='fracterm-scene'>{license}<!-- a -->{escaped}</metadata>"),
            format!("<metadata>{license}</metadata><g><metadata id='a'>{escaped}</metadata></g>"),
            format!(
                "<!-- <metadata id=\"fracterm-scene\">old</metadata> --><metadata>{escaped}</metadata>"
            ),
            format!("{}<metadata>{escaped}</metadata>", "<g>".repeat(100_000)),
        ] {
            let svg = format!(
                "<?xml version='1.0'?>\n<!DOCTYPE svg [<!ENTITY a 'b'>]>\n<svg>{content}</svg>"
            );
            assert_eq!(embedded_scene(&svg), Ok(Some(scene.into())), "{content}");
        }
    }

    #[test]
    fn other_files_are_told_apart() {
        let refusal = |text| embedded_scene(text).unwrap_err().to_string();
        assert_eq!(embedded_scene("family = 'dla'"), Ok(None));
        assert!(refusal("<svg><metadata>by me</metadata></svg>").contains("holds no scene"));
        assert!(refusal("<svg><g></svg>").contains("damaged"));
    }
}
