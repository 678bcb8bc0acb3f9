use std::io::{Cursor, Write};

use zip::write::{SimpleFileOptions, ZipWriter};

use super::*;

fn zip(parts: &[(&str, &str)]) -> Vec<u8> {
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in parts {
        writer.start_file(*name, SimpleFileOptions::default()).unwrap();
        writer.write_all(text.as_bytes()).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

fn read(name: &str, bytes: &[u8]) -> Result<String, String> {
    paragraphs(Path::new(name), Cursor::new(bytes)).map_err(|cause| cause.to_string())
}

#[test]
fn word_is_read_with_its_changes_accepted_and_each_part_once() {
    let body = r#"<w:body><w:p><w:pPr><w:tabs><w:tab/></w:tabs></w:pPr>
        <w:r><w:t>O</w:t></w:r> <w:del><w:r><w:delText>no</w:delText><w:tab/></w:r></w:del>
        <w:ins><w:r><w:rPr><w:strike w:val="0"/></w:rPr><w:t>ne &amp;</w:t><w:br/></w:r></w:ins>
        <w:moveFrom><w:r><w:t>no</w:t></w:r></w:moveFrom><w:r><w:rPr><w:strike/></w:rPr><w:t>no</w:t></w:r>
        <w:r><mc:Choice><w:p><w:r><w:t>Box</w:t></w:r></w:p></mc:Choice>
          <mc:Fallback><w:p><w:r><w:t>Box</w:t></w:r></w:p></mc:Fallback></w:r>
        <w:r><w:fldChar w:fldCharType="begin"/><w:instrText>REF no</w:instrText><w:t>no</w:t>
          <w:fldChar w:fldCharType="separate"/><w:t>two</w:t><w:fldChar w:fldCharType="end"/></w:r>
        </w:p><w:p/><w:tbl><w:tc><w:p><w:r><w:t>Cell</w:t></w:r></w:p></w:tc></w:tbl></w:body>"#;
    let related = r#"<a><b Type="x/header" Target="h1.xml"/><b Type="x/header" Target="/word/h2.xml"/>
        <b Type="x/footnotes" Target="notes.xml"/><b Type="x/comments" Target="no.xml"/></a>"#;
    let bytes = zip(&[
        ("_rels/.rels", r#"<a Type="x/officeDocument" Target="word/document2.xml"/>"#),
        ("word/document2.xml", body),
        ("word/_rels/document2.xml.rels", related),
        ("word/h1.xml", "<w:p><w:t>Head</w:t></w:p>"),
        ("word/h2.xml", "<w:p><w:t>Head</w:t></w:p>"),
        ("word/notes.xml", "<w:p><w:t>Note</w:t></w:p>"),
    ]);
    assert_eq!(read("a.DOCX", &bytes).unwrap(), "One & two\nBox\nCell\nNote\nHead\n");
}

#[test]
fn a_note_of_opendocument_does_not_break_its_sentence() {
    let content = r#"<a><s:style s:name="T1" s:parent-style-name="Struck"/>
        <t:tracked-changes><t:deletion><t:p>no</t:p></t:deletion></t:tracked-changes>
        <t:h>O<t:span>ne</t:span><t:note><t:note-citation>1</t:note-citation>
        <t:note-body><t:p>Note</t:p></t:note-body></t:note>,<t:s/><t:span t:style-name="T1">no</t:span>two<o:annotation><t:p>no</t:p></o:annotation></t:h></a>"#;
    let styles = r#"<a><s:style s:name="Struck"><s:text-properties s:text-line-through-style="solid"/>
        </s:style><s:header><t:p>Head</t:p></s:header></a>"#;
    let bytes = zip(&[("content.xml", content), ("styles.xml", styles)]);
    assert_eq!(read("a.odt", &bytes).unwrap(), "One, two\nNote\nHead\n");
}

fn book(encrypted: &str) -> Vec<u8> {
    let package = r#"<a><item id="a" href="../a.xhtml" media-type="application/xhtml+xml"/>
        <item id="b" href="b%20b.xhtml" media-type="application/xhtml+xml"/>
        <itemref idref="b"/><itemref idref="a"/><itemref idref="b"/></a>"#;
    zip(&[
        ("META-INF/container.xml", r#"<rootfile full-path="book/a.opf"/>"#),
        ("META-INF/encryption.xml", &format!(r#"<CipherReference URI="{encrypted}"/>"#)),
        ("book/a.opf", package),
        ("a.xhtml", "<head><title/></head><body><p>Two</p><p>Three\n<del>no</del></p></body>"),
        ("book/b b.xhtml", "<p>O<i>ne</i></p>"),
        ("unused.xhtml", "<p>no</p>"),
    ])
}

#[test]
fn a_book_follows_its_spine() {
    assert_eq!(read("a.epub", &book("font.otf")).unwrap(), "One\nTwo\nThree\n");
}

#[test]
fn what_cannot_be_read_is_refused_with_the_cause() {
    let mut huge = zip(&[("content.xml", "<p>a</p>")]);
    let directory = huge.windows(4).position(|magic| magic == b"PK\x01\x02").unwrap();
    huge[directory + 27] = 0x7f;
    for (name, bytes, cause) in [
        ("a.epub", book("book/b%20b.xhtml"), "DRM"),
        ("a.odt", zip(&[("META-INF/manifest.xml", "<m:encryption-data/>")]), "encrypted"),
        ("a.docx", b"\xd0\xcf\x11\xe0".into(), "password"),
        ("a.docx", zip(&[("content.xml", "")]), "lacks \"word/document.xml\""),
        ("a.odt", zip(&[("content.xml", "<p>a")]), "breaks off"),
        ("a.odt", huge, "over the limit of 256 MB"),
    ] {
        let message = read(name, &bytes).unwrap_err();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn a_damaged_byte_never_gives_wrong_text() {
    let whole = zip(&[("content.xml", "<p>Some words</p>")]);
    for at in 0..whole.len() {
        let mut bytes = whole.clone();
        bytes[at] ^= 0x55;
        assert!(read("a.odt", &bytes).ok().is_none_or(|text| text == "Some words\n"), "{at}");
        assert!(read("a.odt", &whole[..at.max(1)]).ok().is_none_or(|text| text == "Some words\n"));
    }
}
