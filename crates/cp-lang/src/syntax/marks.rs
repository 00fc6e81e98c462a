//! The attributes of a choice or of a listed value.

use proc_macro2::Ident;
use quote::ToTokens;
use syn::parse::ParseStream;
use syn::{Attribute, Meta};

use super::arguments::number;
use super::{Reader, arguments_of, describe, expected, mistake, name_of, no_arguments, separated};
use crate::declaration::{Marks, Role};
use crate::error::Result;
use crate::suggest;

pub(super) const MARKS: [&str; 10] = [
    "base",
    "single",
    "error",
    "when",
    "property",
    "weight",
    "should_panic",
    "ignore",
    "cfg",
    "cfg_attr",
];

impl Reader {
    pub(super) fn marks(&mut self, input: ParseStream<'_>) -> Result<Marks> {
        let mut marks = Marks::default();
        for mark in super::marks_before(input)? {
            self.attempt(|reader| reader.mark(&mark, &mut marks));
        }
        Ok(marks)
    }

    pub(super) fn mark(&mut self, mark: &Attribute, marks: &mut Marks) -> Result<()> {
        match name_of(mark).as_str() {
            "doc" => describe(&mut marks.description, mark),
            "base" => marks.base = no_arguments(mark).map(|()| true)?,
            "single" => set_role(mark, marks, no_arguments(mark).map(|()| Role::Single)?)?,
            "error" => set_role(mark, marks, error_role(mark)?)?,
            "when" => self.when(mark, &mut marks.when)?,
            "property" => self.properties(mark, marks)?,
            "weight" => {
                let weight =
                    arguments_of(mark, "weight(10)", |input| number(input, 1..=1_000_000))?;
                set_once(mark, &mut marks.weight, weight)?;
            }
            "should_panic" => set_once(mark, &mut marks.should_panic, mark.to_token_stream())?,
            "ignore" => set_once(mark, &mut marks.ignore, mark.to_token_stream())?,
            name @ ("partial" | "ordered") => {
                let message = format!("`{name}` is no mark of a choice");
                let help = "put it before the category's name";
                return Err(mistake(mark.path(), &message, help));
            }
            "cfg" => self.cfg(mark, marks)?,
            "cfg_attr" => self.cfg_attr(mark, marks)?,
            other => {
                let help = suggest::help(other, "marks of a choice", MARKS);
                return Err(mistake(mark.path(), "this is no mark of a choice", &help));
            }
        }
        Ok(())
    }

    fn properties(&mut self, mark: &Attribute, marks: &mut Marks) -> Result<()> {
        arguments_of(mark, "property(empty, short)", |input| {
            separated(input, |input| {
                let help = "write `#[property(empty, short)]`";
                let name =
                    super::field_name(input).ok_or_else(|| expected(input, "a name", help))?;
                marks.properties.push(self.name(&name));
                Ok(())
            })
        })
    }
}

fn error_role(mark: &Attribute) -> Result<Role> {
    match &mark.meta {
        Meta::Path(_) => Ok(Role::Error),
        _ if mark
            .parse_args::<Ident>()
            .is_ok_and(|word| word == "combined") =>
        {
            Ok(Role::CombinedError)
        }
        _ => Err(mistake(
            mark,
            "unknown kind of error",
            "write `#[error]` or `#[error(combined)]`",
        )),
    }
}

fn set_role(mark: &Attribute, marks: &mut Marks, role: Role) -> Result<()> {
    if marks.role != Role::Ordinary {
        let help = "keep one: an error choice gets a frame of its own, as a single does";
        return Err(mistake(
            mark,
            "a choice has one `#[single]` or `#[error]` at most",
            help,
        ));
    }
    marks.role = role;
    Ok(())
}

fn set_once<T>(mark: &Attribute, slot: &mut Option<T>, value: T) -> Result<()> {
    match slot.replace(value) {
        None => Ok(()),
        Some(_) => Err(mistake(
            mark,
            &format!("`{}` is given twice", name_of(mark)),
            "remove one",
        )),
    }
}
