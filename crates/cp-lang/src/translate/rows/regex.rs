//! `is_match`, whose pattern becomes an automaton.

use crate::error::{Error, Result};
use crate::translate::Translator;
use crate::translate::symbol::{Site, Symbol};

impl Translator<'_> {
    pub(in crate::translate) fn is_match(
        &mut self,
        text: &(Symbol, Site<'_>),
        pattern: &(Symbol, Site<'_>),
    ) -> Result<Symbol> {
        let (text, site) = (self.text(text)?, pattern.1);
        let Some(source) = self.text(pattern)?.literal.clone() else {
            return Err(Error::new(
                site,
                "the pattern of `is_match` must be a literal",
                "write it out, or name it with `#[given(..)]`",
            ));
        };
        let kind = self
            .automaton_of(&source)
            .map_err(|(problem, help)| Error::new(site, problem, help))?;
        let characters = self.characters(&text);
        let index = self.terms.variable(characters.index);
        let c = self.read(text.cell, index);
        Ok(Symbol::Bool(self.terms.fold(characters.looped(kind, c))))
    }

    #[cfg(feature = "regex")]
    fn automaton_of(&mut self, source: &str) -> Result<cp_ir::term::Fold, (String, &'static str)> {
        crate::regex::compile(source).map(|automaton| self.terms.add_automaton(automaton))
    }

    #[cfg(not(feature = "regex"))]
    fn automaton_of(&mut self, _: &str) -> Result<cp_ir::term::Fold, (String, &'static str)> {
        let help = "add `features = [\"regex\"]` to `cp-runtime` in Cargo.toml";
        Err(("`is_match` needs the `regex` feature".to_owned(), help))
    }
}
