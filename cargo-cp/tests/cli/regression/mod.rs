//! Locked suites, recorded results, `export` and `audit`.

mod audit;
mod builds;
mod export;
mod files;
mod forms;
mod own_types;
mod sheets;
mod thorough;
mod updates;

use serde_json::Value;

pub use self::export::run_alone;

use crate::project::Project;

const FILE: &str = "cp-suites/ships.json";

/// Six ordinary cases cover its pairs, and one more its error.
const SHIPS: &str = "use cp_runtime::cp_test;
#[cp_test(locked)]
#[category(weight {
    #[error] nothing: grams == 0,
    #[base] light: (1..=100).contains(&grams),
    heavy: grams > 100,
})]
#[category(speed { #[base] slow: !express, fast: express })]
fn ships(grams: u32, express: bool, #[values(\"home\", \"eu\", \"world\")] zone: &str) {
    let _ = (grams, express, zone);
}
";

impl Project {
    fn locked(source: &str) -> Self {
        let project = Self::with_lib(source);
        project.run("lock").exits(0);
        project
    }

    #[track_caller]
    fn edit(&self, file: &str, old: &str, new: &str) -> &Self {
        let text = self.read(file);
        assert!(text.contains(old), "no {old:?} in:\n{text}");
        self.write(file, text.replace(old, new))
    }

    fn locked_cases(&self) -> Vec<Value> {
        let file: Value = serde_json::from_str(&self.read(FILE)).unwrap();
        file["cases"].as_array().unwrap().clone()
    }
}
