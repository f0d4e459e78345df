//! Labels come back as they were written, or the file is refused with the flag that reads it.

use bdvd_formats::{Hints, Source, read};
use encoding_rs::{Encoding, ISO_8859_2, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};

const NAMES: [(&Encoding, &str, &str); 5] = [
    (WINDOWS_1252, "Zoë", "Søren"),
    (WINDOWS_1250, "Łódź", "Plzeň"),
    (ISO_8859_2, "Gdańsk", "Přerov"),
    (WINDOWS_1251, "Омск", "Орёл"),
    (SHIFT_JIS, "東京", "大阪"),
];

/// Each with the edge from %u to %v.
const FILES: [&str; 7] = [
    "%u %v\n",
    "from,to\n\"%u\",\"%v\"\n",
    ",%u,%v\n%u,0,1\n%v,1,0\n",
    "graph { \"%u\" -- \"%v\" }",
    "*Vertices 2\n1 \"%u\"\n2 \"%v\"\n*Edges\n1 2\n",
    "graph [ node [ id 1 label \"%u\" ] node [ id 2 label \"%v\" ] edge [ source 1 target 2 ] ]",
    "<graphml><graph><node id='%u'/><node id='%v'/><edge source='%u' target='%v'/></graph></graphml>",
];

/// Or the refusal.
fn labels(bytes: &[u8], encoding: Option<&str>) -> Result<String, String> {
    let hints =
        Hints { encoding: encoding.map(|label| label.parse().unwrap()), ..Hints::default() };
    let reading = read(&Source::from_bytes("unnamed", bytes), &hints, None);
    reading.map(|reading| reading.all_labels().join(" ")).map_err(|error| format!("{error:#}"))
}

#[test]
fn a_code_page_is_refused_until_it_is_named() {
    for ((encoding, u, v), file) in itertools::iproduct!(NAMES, FILES) {
        let text = file.replace("%u", u).replace("%v", v);
        let (bytes, expected) = (encoding.encode(&text).0, Ok(format!("{u} {v}")));
        let refusal = labels(&bytes, None).expect_err(&text);
        assert!(refusal.contains("--encoding"), "{refusal}");
        assert_eq!(labels(&bytes, Some(encoding.name())), expected);
        assert_eq!(labels(text.as_bytes(), None), expected);
        let marked = format!("\u{feff}{text}");
        assert_eq!(labels(marked.as_bytes(), Some(encoding.name())), expected, "the mark wins");
    }
}

#[test]
fn an_xml_declaration_names_the_encoding_unless_the_flag_does() {
    let declared = |label: &str| {
        let graph = FILES[6].replace("%u", "Łódź").replace("%v", "Brno");
        format!("<?xml version=\"1.0\" encoding=\"{label}\"?>\n{graph}")
    };
    let expected = Ok("Łódź Brno".into());
    assert_eq!(labels(&ISO_8859_2.encode(&declared("ISO-8859-2")).0, None), expected);
    assert_eq!(labels(&WINDOWS_1250.encode(&declared("UTF-8")).0, Some("cp1250")), expected);
    assert_eq!(labels(declared("UTF-16").as_bytes(), None), expected);
}

#[test]
fn only_stray_bytes_in_a_label_matter() {
    assert_eq!(labels(b"c caf\xe9\np edge 2 1\ne 1 2\n", None), Ok("1 2".into()));
    assert_eq!(labels(b"from,to,note\np,q,caf\xe9\n", None), Ok("p q".into()));
    assert_eq!(labels(&[b"# caf\xe9\n", "Zoë q\n".as_bytes()].concat(), None), Ok("Zoë q".into()));
    assert_eq!(labels("p\u{fffd} q\n".as_bytes(), None), Ok("p\u{fffd} q".into()));
    // Longer than a chunk, so that the last line is decoded apart from the first.
    let late = [&"Zoë,Bob\n".repeat(20_000).into_bytes()[..], b"Zo\xeb,Bob\n"].concat();
    assert!(labels(&late, None).unwrap_err().contains("--encoding"));
}

#[test]
fn utf_16_needs_its_mark_or_the_flag() {
    let bytes = b"1\0,\x002\0\n\0";
    assert!(labels(bytes, None).unwrap_err().contains("--encoding utf-16le"));
    assert_eq!(labels(bytes, Some("utf-16le")), Ok("1 2".into()));
}
