//! Files as people save them, and as nobody should.

use super::*;

const FIXTURES: [(&str, Format); 6] = [
    ("parcel.melba", Format::Melba),
    ("copy.tsl", Format::Tsl),
    ("printer.pict", Format::Pict),
    ("cluster.acts", Format::Acts),
    ("cluster.xml", Format::Acts),
    ("switches.model", Format::Casa),
];

/// Saved under a name that gives nothing away.
fn read_saved(bytes: &[u8], folder: &Path) -> Model {
    std::fs::write(folder.join("model.txt"), bytes).unwrap();
    cp_formats::read(&folder.join("model.txt"), &ReadOptions::default()).unwrap()
}

#[test]
fn every_way_of_saving_gives_the_same_model() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("saved-models");
    std::fs::create_dir_all(&folder).unwrap();
    for (name, format) in FIXTURES {
        let text = std::fs::read_to_string(fixture(name)).unwrap();
        let clean = cp_formats::import(&read_saved(text.as_bytes(), &folder).declaration, 1);
        let windows = text.replace('\n', "\r\n");
        let (legacy, _, is_lossy) = encoding_rs::WINDOWS_1252.encode(&windows);
        let variants = [
            Some(format!("\u{FEFF}{windows}").into_bytes()),
            Some(
                format!("\u{FEFF}{windows}")
                    .encode_utf16()
                    .flat_map(u16::to_le_bytes)
                    .collect(),
            ),
            (!is_lossy).then(|| legacy.to_vec()),
            Some(format!("\n\n{}", text.replace('\n', " \t\n\n\t")).into_bytes()),
            Some(
                text.replace(": ", ":\t")
                    .replace("  ", "\t")
                    .trim_end()
                    .into(),
            ),
        ];
        for (index, bytes) in variants.into_iter().flatten().enumerate() {
            let model = read_saved(&bytes, &folder);
            assert_eq!(
                (model.format, model.has_errors()),
                (format, false),
                "{name} {index}"
            );
            assert_eq!(
                cp_formats::import(&model.declaration, 1),
                clean,
                "{name} {index}"
            );
        }
    }
}

#[test]
fn a_file_cut_anywhere_is_read_or_refused_at_a_place() {
    for (name, format) in FIXTURES {
        let text = std::fs::read_to_string(fixture(name)).unwrap();
        for (end, _) in text.char_indices() {
            let model = parse(format, &text[..end]);
            assert!(findings(&model).iter().all(|finding| finding.contains(':')));
            assert!(model.has_errors() || !model.declaration.categories.is_empty());
        }
    }
}

#[test]
fn endless_nesting_is_refused() {
    let melba = "Parameter(1): N of type Integer\nCategory 1 - A\nCh 1.1: A\n";
    let acts = "[Parameter]\nN (int): 1, 2\n[Constraint]\n";
    for (format, start, repeated) in [
        (Format::Pict, "N: 1\n", "("),
        (Format::Pict, "N: 1\n", "NOT "),
        (Format::Tsl, "A:\na. [if ", "!"),
        (Format::Acts, acts, "("),
        (Format::Acts, acts, "N + "),
        (Format::Acts, acts, "N = 1 => "),
        (Format::Melba, melba, "-"),
        (Format::Melba, melba, "N.abs()."),
    ] {
        let end = if format == Format::Tsl { "N]" } else { "N" };
        let model = parse(format, &format!("{start}{}{end}", repeated.repeat(20_000)));
        assert_eq!(
            model.findings[0].message, "this is nested more than 200 levels deep",
            "{repeated}"
        );
    }
}

#[test]
fn a_flood_of_errors_is_cut_short() {
    let findings = findings(&parse(Format::Pict, &"nonsense\n".repeat(1000)));
    assert_eq!(
        findings[30..],
        ["1:1 970 more findings in this model are not shown"]
    );
}
