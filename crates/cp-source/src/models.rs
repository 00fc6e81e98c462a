//! The crate of models that stands in for parts of `std`. Its source is in `models/`.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::{Arc, OnceLock};

use crate::build::Crate;
use crate::files::File;
use crate::reader::Reader;
use crate::resolve::{Namespace, Target};
use crate::scope::{Node, Part, Scope};

/// No crate on disk has this root.
const ROOT: &str = "<std>";

/// Each is outlined when a path first leads into it.
const FILES: [(&str, &str); 9] = [
    ("lib", include_str!("../models/lib.rs")),
    ("collections", include_str!("../models/collections.rs")),
    ("methods", include_str!("../models/methods.rs")),
    ("net", include_str!("../models/net.rs")),
    ("num", include_str!("../models/num.rs")),
    ("ops", include_str!("../models/ops.rs")),
    ("path", include_str!("../models/path.rs")),
    ("sets", include_str!("../models/sets.rs")),
    ("time", include_str!("../models/time.rs")),
];

/// How the paths start that may have a model.
const MOUNTED: [&str; 9] = [
    "collections::BTreeMap",
    "collections::HashMap",
    "net::Ip",
    "net::SocketAddr",
    "num::NonZero",
    "ops::Bound",
    "path::Component",
    "path::Path",
    "time::Duration",
];

pub(crate) fn file(module: &str) -> Option<Arc<File>> {
    static OUTLINED: [OnceLock<Arc<File>>; FILES.len()] = [const { OnceLock::new() }; FILES.len()];
    let position = FILES.iter().position(|(name, _)| *name == module)?;
    let path = || PathBuf::from(format!("{ROOT}/{module}.rs"));
    let outline = || Arc::new(File::new(path(), FILES[position].1.to_owned()));
    Some(Arc::clone(OUTLINED[position].get_or_init(outline)))
}

pub(crate) fn root() -> Scope {
    let build = Crate {
        name: "std".to_owned(),
        root: ROOT.into(),
        is_2015: false,
        cfg: Default::default(),
        out_dir: None,
        dependencies: Some(BTreeMap::new()),
    };
    let part = |file: Arc<File>| Part::of(&file, crate::mount::Folders::beside(&file.path));
    Scope(Rc::new(Node {
        build: Rc::new(build),
        parent: None,
        name: Some("std".to_owned()),
        parts: Vec::from_iter(file("lib").map(part)),
        owner: None,
    }))
}

impl Scope {
    /// Whether it is in the models of `std`. An item there has its path in `std` as its identity.
    pub fn is_model(&self) -> bool {
        self.0.build.root.as_os_str() == ROOT
    }
}

impl Reader {
    /// An item or a module of the models, such as `time::Duration` or `methods::text`.
    pub fn model(&self, path: &str, namespace: Namespace) -> Option<Target> {
        let (outer, name) = path.rsplit_once("::").unwrap_or(("", path));
        let module = match outer {
            "" => self.models().clone(),
            _ => match self.model(outer, Namespace::Type)? {
                Target::Module(module) => module,
                _ => return None,
            },
        };
        self.bound_by(&module.named(name).pop()?, namespace)
    }

    /// The model in place of a type of `std`, if there is one.
    pub(crate) fn mounted(&self, target: Target, namespace: Namespace) -> Target {
        let model = match (&target, namespace) {
            (Target::Std(path), Namespace::Type) => (path.strip_prefix("std::"))
                .filter(|path| MOUNTED.iter().any(|start| path.starts_with(start)))
                .and_then(|path| self.model(path, namespace)),
            _ => None,
        };
        model.unwrap_or(target)
    }
}
