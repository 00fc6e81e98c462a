//! Notices that an attribute above ours, such as `#[serial]`, has rebuilt the function.

use std::fs;

use cp_lang::Error;
use syn::Signature;

/// Such an attribute writes a function without parameters, around a body that needs them. Only the
/// source file still shows that there were some.
pub(crate) fn lost_parameters(signature: &Signature) -> Option<Error> {
    if !signature.inputs.is_empty() || !proc_macro::is_available() {
        return None;
    }
    let brackets = signature.paren_token.span.join();
    let attribute = brackets
        .source_text()
        .filter(|text| text.starts_with("#["))?;
    let end = signature.ident.span().unwrap().end();
    let source = fs::read_to_string(end.local_file()?).ok()?;
    let lines = source.trim_start_matches('\u{FEFF}').split_inclusive('\n');
    let rest = lines.skip(end.line().checked_sub(1)?).flat_map(str::chars);
    let mut rest = rest
        .skip(end.column().checked_sub(1)?)
        .filter(|c| !c.is_whitespace());
    let has_parameters = match rest.next()? {
        '(' => rest.next()? != ')',
        first => first == '<',
    };
    has_parameters.then(|| {
        Error::at(
            brackets,
            format!("`{attribute}` stands above `#[cp_test]`, and has removed the parameters"),
            "move it below, where it applies to each case",
        )
    })
}
