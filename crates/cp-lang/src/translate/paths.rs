//! Paths, as far as their spelling tells.

use syn::ext::IdentExt;

pub(super) fn segments(path: &syn::Path) -> Vec<String> {
    path.segments
        .iter()
        .map(|part| part.ident.unraw().to_string())
        .collect()
}

/// The last two segments of a path that can be one of the standard library's, such as
/// `std::primitive::u8::MAX`. A single segment has an empty owner.
pub(super) fn standard_item(segments: &[String]) -> Option<(&str, &str)> {
    match segments {
        [name] => Some(("", name)),
        [owner, name] => Some((owner, name)),
        [root, .., owner, name] if matches!(root.as_str(), "std" | "core" | "alloc") => {
            Some((owner, name))
        }
        _ => None,
    }
}

/// Reads `<u8>::MAX` as `u8::MAX`.
pub(super) fn joined_path(path: &syn::ExprPath) -> Option<std::borrow::Cow<'_, syn::Path>> {
    let Some(qself) = &path.qself else {
        return Some(std::borrow::Cow::Borrowed(&path.path));
    };
    let mut ty = &*qself.ty;
    while let syn::Type::Group(group) = ty {
        ty = &group.elem;
    }
    let (syn::Type::Path(owner), 0) = (ty, qself.position) else {
        return None;
    };
    let mut joined = owner.path.clone();
    joined.segments.extend(path.path.segments.iter().cloned());
    Some(std::borrow::Cow::Owned(joined))
}
