// Paths by their text, under the rules of Unix. An `OsStr` is a string here.

#[derive(Clone, Debug, Default)]
pub struct Path {
    text: String,
}

pub type PathBuf = Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Component {
    /// Only Windows has it.
    Prefix(()),
    RootDir,
    CurDir,
    ParentDir,
    Normal(String),
}

/// What `AsRef<Path>` accepts.
trait Textual {
    fn text(&self) -> &str;
}

impl Textual for str {
    fn text(&self) -> &str {
        self
    }
}

impl Textual for Path {
    fn text(&self) -> &str {
        &self.text
    }
}

/// Whether the byte at `place` belongs to a name. A slash does not, and nor does the dot of `/./`.
fn is_in_name(bytes: &[u8], place: usize) -> bool {
    let is_slash = |place: usize| bytes.get(place) == Some(&b'/');
    let is_last = place.saturating_add(1) == bytes.len() || is_slash(place.saturating_add(1));
    let is_alone = place > 0 && is_slash(place.saturating_sub(1)) && is_last;
    bytes.get(place).is_some_and(|&byte| byte != b'/' && !(byte == b'.' && is_alone))
}

/// Up to the end of its last name: "a/b" for "a/b/./", and "" for "/".
fn trimmed(text: &str) -> &str {
    let last = (0..text.len()).rfind(|&place| is_in_name(text.as_bytes(), place));
    text.get(..last.map_or(0, |last| last.saturating_add(1))).unwrap_or(text)
}

/// Its names, with the slash before each: "/a/b" for "//a/./b/", and nothing for "/".
fn tidied(text: &str) -> Vec<u8> {
    let bytes = text.as_bytes();
    let is_kept = |&(place, byte): &(usize, u8)| {
        is_in_name(bytes, place) || byte == b'/' && is_in_name(bytes, place.saturating_add(1))
    };
    text.bytes().enumerate().filter(is_kept).map(|(_, byte)| byte).collect::<Vec<_>>()
}

impl Path {
    pub fn new<P: Textual>(path: P) -> Path {
        Path { text: path.text() }
    }

    pub fn as_path(&self) -> &Path {
        self
    }

    pub fn to_path_buf(&self) -> Path {
        self
    }

    pub fn as_os_str(&self) -> &str {
        &self.text
    }

    pub fn to_str(&self) -> Option<&str> {
        Some(&self.text)
    }

    pub fn to_string_lossy(&self) -> &str {
        &self.text
    }

    pub fn has_root(&self) -> bool {
        self.text.starts_with('/')
    }

    pub fn is_absolute(&self) -> bool {
        self.has_root()
    }

    pub fn is_relative(&self) -> bool {
        !self.has_root()
    }

    pub fn parent(&self) -> Option<&Path> {
        let text = trimmed(&self.text);
        let parent = match text.rsplit_once('/').map(|(before, _)| trimmed(before)) {
            Some("") => "/",
            Some(parent) => parent,
            None => "",
        };
        (!text.is_empty()).then_some(Path { text: parent })
    }

    pub fn file_name(&self) -> Option<&str> {
        let text = trimmed(&self.text);
        let name = text.get(text.rfind('/').map_or(0, |slash| slash.saturating_add(1))..)?;
        (!matches!(name, "" | "." | "..")).then_some(name)
    }

    pub fn file_stem(&self) -> Option<&str> {
        let name = self.file_name()?;
        name.get(..name.rfind('.').filter(|&dot| dot > 0).unwrap_or(name.len()))
    }

    pub fn extension(&self) -> Option<&str> {
        let (stem, extension) = self.file_name()?.rsplit_once('.')?;
        (!stem.is_empty()).then_some(extension)
    }

    pub fn components(&self) -> impl Iterator<Item = Component> {
        self.text.split('/').enumerate().filter_map(|(position, name)| match name {
            "" if position == 0 && self.has_root() => Some(Component::RootDir),
            "." if position == 0 => Some(Component::CurDir),
            "" | "." => None,
            ".." => Some(Component::ParentDir),
            _ => Some(Component::Normal(name)),
        })
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.components().map(Component::as_os_str)
    }

    pub fn starts_with<P: Textual>(&self, base: P) -> bool {
        let (own, front) = (tidied(&self.text), tidied(base.text()));
        // Equality follows from the rest, which the solver would take long to prove.
        *self == Path::new(base.text())
            || base.text().is_empty()
            || self.has_root() == base.text().starts_with('/')
                && own.starts_with(&front)
                && own.get(front.len()).is_none_or(|&next| next == b'/')
    }

    pub fn ends_with<P: Textual>(&self, child: P) -> bool {
        let (own, back) = (tidied(&self.text), tidied(child.text()));
        let before = own.len().checked_sub(back.len().saturating_add(1)).and_then(|place| own.get(place));
        let is_last = back.is_empty() || own.ends_with(&back) && before.is_none_or(|&byte| byte == b'/');
        *self == Path::new(child.text()) || !child.text().starts_with('/') && is_last
    }

    pub fn join<P: Textual>(&self, path: P) -> Path {
        let front = match &self.text {
            _ if path.text().starts_with('/') => "",
            text if text.is_empty() || text.ends_with('/') => text,
            text => text + "/",
        };
        Path { text: front + path.text() }
    }

    pub fn push<P: Textual>(&mut self, path: P) {
        *self = self.join(path);
    }
}

impl Component {
    pub fn as_os_str(self) -> &str {
        match self {
            Component::Normal(name) => name,
            Component::CurDir => ".",
            Component::ParentDir => "..",
            _ => "/",
        }
    }
}

impl PartialEq for Path {
    fn eq(&self, other: &Path) -> bool {
        self.has_root() == other.has_root() && tidied(&self.text) == tidied(&other.text)
    }
}

impl PartialOrd for Path {
    fn partial_cmp(&self, other: &Path) -> Option<std::cmp::Ordering> {
        self.components().collect::<Vec<_>>().partial_cmp(&other.components().collect::<Vec<_>>())
    }
}

impl From<&str> for Path {
    fn from(text: &str) -> Path {
        Path { text }
    }
}
