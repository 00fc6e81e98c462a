//! What must hold of a reader, whatever it is given.

use std::path::Path;

use cp_formats::{ReadOptions, Format};
use cp_formats::text::TextFile;
use cp_lang::finding::{Location};

/// A form feed in `bytes` starts the second file: CASA's constraints, or PICT's seed rows.
pub fn read(format: Format, bytes: &[u8]) {
    let mut files = bytes
        .splitn(2, |&byte| byte == 0x0C)
        .map(|bytes| TextFile::decode(Path::new("model"), bytes).ok());
    let Some(file) = files.next().flatten() else {
        return;
    };
    cp_formats::detect(&file);
    let model = cp_formats::parse(format, file, files.next().flatten(), &ReadOptions::default());
    for finding in &model.findings {
        let Some(Location::Text { file, bytes }) = model.declaration.sites.get(finding.site) else {
            panic!("{finding:?} has no place");
        };
        assert!(
            model.files[*file].text.get(bytes.clone()).is_some(),
            "{finding:?} is misplaced"
        );
        assert!(
            !finding.message.ends_with("is not valid Rust"),
            "{finding:?}"
        );
    }
    if !model.has_errors() {
        cp_formats::listing(&model.declaration);
        let source = cp_formats::import(&model.declaration, 1);
        let file = syn::parse_file(&source).unwrap_or_else(|error| panic!("{error}\n{source}"));
        let Some(syn::Item::Fn(function)) = file.items.last() else {
            panic!("{source}")
        };
        let mut function = function.clone();
        function.attrs.remove(0);
        let parsed = cp_lang::syntax::parse(Default::default(), quote::quote!(#function));
        let is_limit = |message: &str| message.contains("deep") || message.contains("nested");
        let mut findings = parsed.findings.iter();
        assert!(
            findings.all(|finding| is_limit(&finding.message)),
            "{:?}\n{source}",
            parsed.findings
        );
    }
    // Spans are kept until they are given up, which would look like a leak.
    proc_macro2::extra::invalidate_current_thread_spans();
}
