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

/// Without the slashes and `/.` at its end: "a/b" for "a/b/./", and "" for "/".
fn trimmed(text: &str) -> &str {
    let bytes = text.as_bytes();
    let is_slash = |place: usize| bytes.get(place) == Some(&b'/');
    let is_lone_dot = |place: usize| {
        place > 0 && bytes.get(place) == Some(&b'.') && is_slash(place.saturating_sub(1))
            && (place.saturating_add(1) == bytes.len() || is_slash(place.saturating_add(1)))
    };
    let last = (0..bytes.len()).rfind(|&place| !is_slash(place) && !is_lone_dot(place));
    text.get(..last.map_or(0, |last| last.saturating_add(1))).unwrap_or(text)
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
        names(self).starts_with(&names(Path::new(base)))
    }

    pub fn ends_with<P: Textual>(&self, child: P) -> bool {
        names(self).ends_with(&names(Path::new(child)))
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

fn names(path: &Path) -> Vec<&str> {
    path.iter().collect::<Vec<_>>()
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
        names(self) == names(other)
    }
}

impl From<&str> for Path {
    fn from(text: &str) -> Path {
        Path { text }
    }
}
