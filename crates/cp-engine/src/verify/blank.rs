//! Types that hide their fields and whose `new` takes nothing, as collections and builders do.
//!
//! Every input of such a type is the same, so a suite can be green and yet try only the empty one.

use cp_ir::form::{Form, Notation};
use cp_ir::types::Type;
use cp_ir::value::RecordKind;
use cp_lang::finding::Finding;

use crate::spec::{Parameter, Spec};

/// The constructor of a parameter of such a type. A closure in `#[make]` is taken to be meant.
fn blank_constructor<'a>(spec: &'a Spec, parameter: &Parameter) -> Option<&'a Form> {
    let types = &spec.conditions.types;
    let Type::Record(RecordKind::Struct(id), arguments) = types.referent(parameter.ty?) else {
        return None;
    };
    let form = &types.forms(*id)[0];
    let is_new = matches!(form.notation, Notation::Call { .. }) && form.path.ends_with("::new");
    (is_new && arguments.is_empty() && parameter.list.is_none()).then_some(form)
}

/// How to get other values, if the parameter has just one.
pub(super) fn remedy(spec: &Spec, parameter: &Parameter) -> Option<String> {
    let Form { name, .. } = blank_constructor(spec, parameter)?;
    Some(format!(
        "`{name}::new` takes no argument; name a function that fills one, as in \
         `#[make({name} = filled)]` with `fn filled(items: Vec<u8>) -> {name}`"
    ))
}

pub(super) fn warnings(spec: &Spec) -> impl Iterator<Item = Finding> {
    spec.parameters.iter().filter_map(|parameter| {
        let (name, ty) = (&parameter.name, &blank_constructor(spec, parameter)?.name);
        let message = format!("`{}` is `{ty}::new()` in every case", name.text);
        let help = format!(
            "{}; if that is meant, write `#[make({ty} = || {ty}::new())]`",
            remedy(spec, parameter)?
        );
        Some(Finding::warning("constant-input", name.site, message).help(help))
    })
}
