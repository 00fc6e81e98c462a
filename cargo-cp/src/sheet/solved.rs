//! Reads a value against its parameter's type.

mod standard;

use cp_engine::locked::{Decoder, Json, key_of};
use cp_engine::spec::Spec;
use cp_ir::form::Form;
use cp_ir::types::{Type, TypeId, Types};
use cp_ir::value::{RecordKind, SumKind, Value};
use syn::{Expr, Lit, UnOp};

use super::number::{self, Notation};

/// What spreadsheets in the most common languages write for true and false.
const TRUTHS: [[&str; 2]; 9] = [
    ["true", "false"],
    ["1", "0"],
    ["yes", "no"],
    ["y", "n"],
    ["wahr", "falsch"],
    ["vrai", "faux"],
    ["verdadero", "falso"],
    ["vero", "falso"],
    ["waar", "onwaar"],
];

pub fn is_number(ty: TypeId, types: &Types) -> bool {
    match &types[ty] {
        Type::Int(_) | Type::F32 | Type::F64 => true,
        Type::Sum(SumKind::Option, variants) => is_number(variants[1][0], types),
        Type::Reference { to, .. } => is_number(*to, types),
        Type::Bool
        | Type::Char
        | Type::Enum(_)
        | Type::Str
        | Type::String
        | Type::Slice(_)
        | Type::Vec(_)
        | Type::Array(..)
        | Type::BTreeSet(_)
        | Type::HashSet(_)
        | Type::Sum(SumKind::Enum(_), _)
        | Type::Unread(_)
        | Type::Record(..) => false,
    }
}

pub struct Reader<'a> {
    spec: &'a Spec,
    decoder: Decoder<'a>,
    pub notation: Notation,
    /// Whether every value is text, so that `None` and lists have to be spelled in it.
    is_text: bool,
}

impl<'a> Reader<'a> {
    pub fn new(spec: &'a Spec, notation: Notation, is_text: bool) -> Self {
        Self {
            spec,
            decoder: Decoder::new(spec),
            notation,
            is_text,
        }
    }

    pub fn value(&mut self, json: &Json, ty: TypeId) -> Result<Value, String> {
        let strict = self.strict(json, ty, self.is_text)?;
        self.decoder
            .decode(&strict, &self.spec.conditions.types[ty])
    }

    /// Respells a value as a locked file would have it. What makes no sense stays as it is, for the
    /// decoder to refuse.
    fn strict(&self, json: &Json, ty: TypeId, is_text: bool) -> Result<Json, String> {
        let ty = self.spec.conditions.types.referent(ty);
        if !is_run(json)
            && let Some(respelled) = self.standard(json, ty, is_text)?
        {
            return Ok(respelled);
        }
        let Some(text) = json.text() else {
            return self.parts(json, ty);
        };
        let word = text.trim();
        let respelled = match ty {
            Type::Bool => truth(word).map(Json::Bool),
            Type::Int(_) => match self.number(json)? {
                Some(number) => Some(Json::Number(number::whole(&number)?)),
                None => from_rust(word),
            },
            Type::F32 | Type::F64 => self
                .number(json)?
                .or_else(|| Some(float_constant(word)))
                .map(Json::Number),
            Type::Char if text.chars().count() != 1 => {
                from_rust(word).or(Some(Json::String(word.to_owned())))
            }
            Type::Char | Type::Str | Type::String => Some(Json::String(text.to_owned())),
            Type::Enum(path) => {
                let name = word.rsplit("::").next().unwrap_or(word);
                let variants = self.spec.conditions.variants(path).iter();
                let variants: Vec<&str> = variants.map(|it| it.trim_start_matches("r#")).collect();
                match super::positions(name, &variants)[..] {
                    [only] => Some(Json::String(variants[only].to_owned())),
                    _ => None,
                }
            }
            Type::Sum(SumKind::Option, _)
                if is_text && (text.is_empty() || ["None", "null", "NULL"].contains(&word)) =>
            {
                Some(Json::Null)
            }
            Type::Sum(SumKind::Option, _) if is_text && word.starts_with("Some(") => {
                from_rust(word)
                    .map(|json| self.parts(&json, ty))
                    .transpose()?
            }
            Type::Sum(SumKind::Option, variants) => {
                Some(some(self.strict(json, variants[1][0], is_text)?))
            }
            Type::Unread(_) => None,
            Type::Record(RecordKind::Struct(_), _) | Type::Sum(SumKind::Enum(_), _) => {
                let data = Json::parse(word).ok().or_else(|| from_rust(word));
                Some(self.parts(data.as_ref().unwrap_or(json), ty)?)
            }
            Type::Reference { to, .. } => return self.strict(json, *to, is_text),
            Type::Slice(_)
            | Type::Vec(_)
            | Type::Array(..)
            | Type::BTreeSet(_)
            | Type::HashSet(_)
            | Type::Record(RecordKind::Tuple, _) => {
                if word.is_empty() {
                    return Ok(Json::Array(Vec::new()));
                }
                let list = Json::parse(word).ok().filter(|json| json.text().is_none());
                let list = list.or_else(|| from_rust(word).filter(|json| json.text().is_none()));
                let list = list.or_else(|| from_rust(&format!("[{word}]")));
                list.map(|list| self.parts(&list, ty)).transpose()?
            }
        };
        Ok(respelled.unwrap_or_else(|| json.clone()))
    }

    fn parts(&self, json: &Json, ty: &Type) -> Result<Json, String> {
        let all = |items: &[Json], types: &mut dyn Iterator<Item = &TypeId>| {
            let items = items
                .iter()
                .zip(types)
                .map(|(item, ty)| self.strict(item, *ty, false));
            items.collect::<Result<_, _>>().map(Json::Array)
        };
        match (json, ty) {
            (Json::Array(items), Type::Vec(item) | Type::Slice(item) | Type::Array(item, _)) => {
                all(items, &mut std::iter::repeat(item))
            }
            (Json::Array(items), Type::Record(RecordKind::Tuple, types))
                if items.len() == types.len() =>
            {
                all(items, &mut types.iter())
            }
            (Json::Null, _) => Ok(Json::Null),
            // A run in a locked file is an object too.
            (_, Type::Record(RecordKind::Struct(form), fields)) if !is_run(json) => {
                let form = &self.spec.conditions.types.forms(*form)[0];
                // Rust puts the name of the struct or its constructor in front.
                let content = sole_member(json).filter(|(name, _)| {
                    !form.fields.iter().any(|field| field == name)
                        && [&*form.name, last_segment(&form.path), "new"].contains(name)
                });
                self.fields(content.map_or(json, |(_, content)| content), form, fields)
            }
            (_, Type::Sum(SumKind::Enum(form), variants)) => {
                self.variant(json, self.spec.conditions.types.forms(*form), variants)
            }
            (_, Type::Sum(SumKind::Option, variants))
                if !is_run(json)
                    && (json.get("repeat").is_none()
                        || matches!(
                            self.spec.conditions.types.referent(variants[1][0]),
                            Type::Record(RecordKind::Struct(_), _)
                        )) =>
            {
                self.strict(json.get("some").unwrap_or(json), variants[1][0], false)
                    .map(some)
            }
            (
                _,
                Type::Bool
                | Type::Char
                | Type::Int(_)
                | Type::F32
                | Type::F64
                | Type::Enum(_)
                | Type::Str
                | Type::String
                | Type::Slice(_)
                | Type::Vec(_)
                | Type::Array(..)
                | Type::BTreeSet(_)
                | Type::HashSet(_)
                | Type::Record(..)
                | Type::Unread(_)
                | Type::Sum(SumKind::Option, _)
                | Type::Reference { .. },
            ) => Ok(json.clone()),
        }
    }

    fn fields(&self, json: &Json, form: &Form, fields: &[TypeId]) -> Result<Json, String> {
        let mut members = Vec::new();
        match json {
            Json::Object(written) => members.extend(
                written
                    .iter()
                    .map(|(key, part)| (key.trim_start_matches("r#"), part)),
            ),
            Json::Array(parts) if parts.len() == fields.len() => {
                members.extend(form.fields.iter().map(String::as_str).zip(parts))
            }
            Json::String(name) if *name == form.name && fields.is_empty() => {}
            _ if fields.len() == 1 => members.push((&form.fields[0], json)),
            _ => return Ok(json.clone()),
        }
        let member = |(name, part): (&str, &Json)| {
            let part = match form.fields.iter().position(|field| field == name) {
                Some(position) => self.strict(part, fields[position], false)?,
                None => part.clone(),
            };
            Ok((key_of(name), part))
        };
        members
            .into_iter()
            .map(member)
            .collect::<Result<_, _>>()
            .map(Json::Object)
    }

    fn variant(
        &self,
        json: &Json,
        forms: &[Form],
        variants: &[Vec<TypeId>],
    ) -> Result<Json, String> {
        let member = sole_member(json);
        let name = member
            .map(|(name, _)| name)
            .or(json.text())
            .unwrap_or_default();
        let names: Vec<&str> = forms.iter().map(|form| form.name.as_str()).collect();
        let [only] = super::positions(last_segment(name.trim()), &names)[..] else {
            return Ok(json.clone());
        };
        Ok(match member {
            Some((_, content)) => Json::Object(vec![(
                key_of(names[only]),
                self.fields(content, &forms[only], &variants[only])?,
            )]),
            None => Json::String(names[only].to_owned()),
        })
    }

    fn number(&self, json: &Json) -> Result<Option<String>, String> {
        match json {
            Json::String(text) => self.notation.read(text),
            _ => Ok(json.text().map(str::to_owned)),
        }
    }
}

fn sole_member(json: &Json) -> Option<(&str, &Json)> {
    match json {
        Json::Object(members) if members.len() == 1 => Some((&members[0].0, &members[0].1)),
        _ => None,
    }
}

fn last_segment(path: &str) -> &str {
    path.rsplit("::")
        .next()
        .unwrap_or(path)
        .trim_start_matches("r#")
}

/// A struct may have the fields `repeat` and `times`, and what a run of structs repeats is no scalar.
fn is_run(json: &Json) -> bool {
    json.get("times").is_some()
        && matches!(
            json.get("repeat"),
            Some(Json::Object(_) | Json::Array(_) | Json::Null)
        )
}

fn some(json: Json) -> Json {
    Json::Object(vec![("some".to_owned(), json)])
}

pub fn truth(word: &str) -> Option<bool> {
    let word = word.to_lowercase();
    let position = TRUTHS
        .iter()
        .find_map(|pair| pair.iter().position(|known| *known == word));
    position.map(|position| position == 0)
}

/// `f64::NAN` and its kin, as `parse` knows them.
fn float_constant(word: &str) -> String {
    word.replace("f32::", "")
        .replace("f64::", "")
        .replace("NEG_", "-")
        .replace("NAN", "NaN")
}

/// A Rust expression that is only data, such as `vec![Some(1), None]` or `String::from("a")`.
pub fn from_rust(text: &str) -> Option<Json> {
    let tokens = text.parse().ok()?;
    cp_lang::tokens::check_depth(&tokens).ok()?;
    data(&syn::parse2(tokens).ok()?)
}

fn data(expression: &Expr) -> Option<Json> {
    let list = |items: &mut dyn Iterator<Item = &Expr>| {
        items.map(data).collect::<Option<_>>().map(Json::Array)
    };
    let last_name = |path: &syn::Path| {
        path.segments
            .last()
            .map(|last| cp_lang::tokens::unraw(&last.ident))
    };
    match expression {
        Expr::Lit(literal) => match &literal.lit {
            Lit::Bool(truth) => Some(Json::Bool(truth.value)),
            Lit::Str(text) => Some(Json::String(text.value())),
            Lit::Char(character) => Some(Json::String(character.value().into())),
            Lit::Byte(byte) => Some(Json::Number(byte.value().to_string())),
            Lit::Int(number) => Some(Json::Number(number.base10_digits().to_owned())),
            Lit::Float(number) => Some(Json::Number(number.base10_digits().to_owned())),
            _ => None,
        },
        Expr::Unary(unary) if matches!(unary.op, UnOp::Neg(_)) => {
            Some(Json::Number(format!("-{}", data(&unary.expr)?.text()?)))
        }
        Expr::Reference(reference) => data(&reference.expr),
        Expr::Paren(paren) => data(&paren.expr),
        Expr::Range(range) => Some(Json::Object(vec![
            ("start".to_owned(), data(range.start.as_ref()?)?),
            ("end".to_owned(), data(range.end.as_ref()?)?),
        ])),
        Expr::Array(array) => list(&mut array.elems.iter()),
        Expr::Tuple(tuple) => list(&mut tuple.elems.iter()),
        Expr::Macro(call) if call.mac.path.is_ident("vec") => {
            from_rust(&format!("[{}]", call.mac.tokens))
        }
        Expr::Path(path) if path.path.is_ident("None") => Some(Json::Null),
        Expr::Path(path) => last_name(&path.path).map(Json::String),
        Expr::MethodCall(call)
            if ["into", "to_owned", "to_string", "unwrap", "ok"]
                .iter()
                .any(|name| call.method == name) =>
        {
            data(&call.receiver)
        }
        Expr::Call(call) => {
            let Expr::Path(function) = &*call.func else {
                return None;
            };
            match (
                last_name(&function.path)?.as_str(),
                call.args.first(),
                call.args.len(),
            ) {
                ("Some", Some(only), 1) => data(only).map(some),
                ("from" | "from_iter", Some(only), 1) => data(only),
                ("new", None, _) if function.path.segments[0].ident == "String" => {
                    Some(Json::String(String::new()))
                }
                ("new", None, _) => Some(Json::Array(Vec::new())),
                (name, ..) => Some(Json::Object(vec![(
                    name.to_owned(),
                    list(&mut call.args.iter())?,
                )])),
            }
        }
        Expr::Struct(literal) if literal.rest.is_none() => {
            let field = |field: &syn::FieldValue| match &field.member {
                syn::Member::Named(name) => {
                    Some((cp_lang::tokens::unraw(name), data(&field.expr)?))
                }
                syn::Member::Unnamed(_) => None,
            };
            let fields = literal.fields.iter().map(field).collect::<Option<_>>()?;
            Some(Json::Object(vec![(
                last_name(&literal.path)?,
                Json::Object(fields),
            )]))
        }
        _ => None,
    }
}
