//! Says where in the source a choice comes from.

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use cp_source::Location;

use crate::discover::manifest_dir;
use crate::draft::trace::Place;
use crate::table::printable;

/// A longer line is not quoted.
const LONGEST: usize = 64;

thread_local! {
    static FILES: RefCell<HashMap<PathBuf, Rc<Vec<String>>>> = RefCell::default();
}

pub fn lines_of(file: &Path) -> Rc<Vec<String>> {
    let read = || {
        let text = std::fs::read_to_string(file).unwrap_or_default();
        Rc::new(text.lines().map(|it| it.trim().to_owned()).collect())
    };
    FILES.with_borrow_mut(|files| Rc::clone(files.entry(file.to_owned()).or_insert_with(read)))
}

/// `src/lib.rs:12`, from the folder of the file's own package.
pub fn shown(location: &Location) -> String {
    let package = manifest_dir(&location.file).unwrap_or(Path::new(""));
    let file = location
        .file
        .strip_prefix(package)
        .unwrap_or(&location.file);
    printable(&format!("{}:{}", file.display(), location.line).replace('\\', "/"))
}

/// The file and line, and the line's text unless `condition` is empty or repeats it.
pub fn origin(place: &Place, condition: &str) -> String {
    let location = place.function.location_of(&place.tokens);
    let lines = lines_of(&location.file);
    let line = lines
        .get(location.line - 1)
        .map_or("", |it| it.trim_matches(['{', '}', ',', ' ']));
    let is_plain = line
        .chars()
        .all(|it| it == ' ' || it.is_ascii_graphic() && !"`{}".contains(it));
    match line.len() <= LONGEST && is_plain && !line.contains(condition) {
        true => format!("{}: `{line}`", shown(&location)),
        false => shown(&location),
    }
}
