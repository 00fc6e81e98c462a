//! Reads the value off a constant's symbol. The solver could find it from an equation, but takes
//! long over a collection of many items.

use cp_ir::standard::Standard;
use cp_ir::term::{Evaluator, FloatType, Number, Term, Terms, Variable};
use cp_ir::types::{Type, TypeId, Types};
use cp_ir::value::{IntType, RecordKind, SumKind, Value};

use crate::translate::context::Context;
use crate::translate::symbol::{Items, Sum, Symbol, Text};

/// It may be wrong, as the fields of a type are taken for the arguments of its constructor.
pub(super) fn guess(cx: &mut Context<'_>, symbol: &Symbol, ty: TypeId) -> Option<Value> {
    let mut reader = Reader {
        place: cx.terms.place(),
        terms: cx.terms,
        types: cx.types,
        evaluator: Evaluator::default(),
    };
    reader.value(symbol, ty)
}

struct Reader<'a> {
    terms: &'a Terms,
    types: &'a Types,
    place: Variable,
    evaluator: Evaluator,
}

impl Reader<'_> {
    fn value(&mut self, symbol: &Symbol, ty: TypeId) -> Option<Value> {
        let types = self.types;
        Some(match (types.referent(ty), symbol) {
            (Type::Unread(_), _) => Value::Unread,
            (Type::Bool, Symbol::Bool(truth)) => Value::Bool(self.holds(*truth)),
            (Type::Char, Symbol::Char(code)) => Value::Char(self.character(*code)?),
            (Type::Int(int), Symbol::Int(number, _)) => integer(self.number(*number), *int),
            (Type::F32, Symbol::Float(code, _)) => FloatType::F32.decode(self.number(*code)),
            (Type::F64, Symbol::Float(code, _)) => FloatType::F64.decode(self.number(*code)),
            (Type::Enum(_), Symbol::Variant(path)) => {
                Value::Variant(path.segments.last()?.ident.to_string())
            }
            (Type::Str | Type::String, Symbol::Text(text)) => Value::Text(self.text(text)?),
            (Type::Slice(item) | Type::Vec(item) | Type::Array(item, _), Symbol::Array(items)) => {
                Value::List(
                    items
                        .iter()
                        .map(|it| self.value(it, *item))
                        .collect::<Option<_>>()?,
                )
            }
            (Type::Slice(item) | Type::Vec(item) | Type::Array(item, _), Symbol::Items(items)) => {
                Value::List(self.items(items, *item)?)
            }
            (Type::BTreeSet(int) | Type::HashSet(int), Symbol::Set(set)) => {
                let members = self.constants_in(set.members).into_iter();
                Value::List(members.map(|member| integer(member, *int)).collect())
            }
            (Type::Record(kind, fields), _) => {
                Value::Record(*kind, self.record(symbol, *kind, fields)?)
            }
            (Type::Sum(kind, variants), Symbol::Sum(_, sum) | Symbol::Own(_, sum)) => {
                let (declared, parts) = self.active_variant(sum);
                let position = match (kind, symbol) {
                    (SumKind::Option, _) => declared,
                    // The table may lack some of the declared variants.
                    (SumKind::Enum(form), Symbol::Own(own, _)) => (types.forms(*form).iter())
                        .position(|form| own.shape.variant(&form.name) == Some(declared))?,
                    // The symbol of a `Result` has `Err` first.
                    (SumKind::Enum(_), _) => 1 - declared,
                };
                Value::Sum(*kind, position, self.each(parts, variants.get(position)?)?)
            }
            _ => return None,
        })
    }

    fn record(
        &mut self,
        symbol: &Symbol,
        kind: RecordKind,
        fields: &[TypeId],
    ) -> Option<Vec<Value>> {
        let is_wrapper = matches!(kind, RecordKind::Struct(form) if self.types.forms(form)[0].standard == Some(Standard::Wrapper));
        match symbol {
            Symbol::Record(_, parts) if !is_wrapper => self.each(parts, fields),
            Symbol::Own(_, sum) if !is_wrapper => self.each(&sum.first, fields),
            Symbol::Range(bounds) if !is_wrapper => {
                self.each(&[bounds.start.clone()?, bounds.end.clone()?], fields)
            }
            _ => self.each(std::slice::from_ref(symbol), fields),
        }
    }

    fn each(&mut self, parts: &[Symbol], fields: &[TypeId]) -> Option<Vec<Value>> {
        let pairs = (parts.len() == fields.len()).then(|| parts.iter().zip(fields))?;
        pairs.map(|(part, &ty)| self.value(part, ty)).collect()
    }

    fn active_variant<'s>(&mut self, sum: &'s Sum) -> (usize, &'s [Symbol]) {
        match sum
            .others
            .iter()
            .position(|other| self.holds(other.is_active))
        {
            Some(other) => (other + 1, &sum.others[other].fields),
            None => (0, &sum.first),
        }
    }

    fn text(&mut self, text: &Text) -> Option<String> {
        if let Some(literal) = &text.literal {
            return Some(literal.to_string());
        }
        let (start, length) = self.span(text.start, text.end)?;
        let mut content = String::new();
        while content.len() < length {
            self.evaluator
                .bind(self.place, (start + content.len()).into());
            content.push(self.character(text.cell)?);
        }
        Some(content)
    }

    fn items(&mut self, items: &Items, ty: TypeId) -> Option<Vec<Value>> {
        let (start, length) = self.span(items.start, items.end)?;
        let mut values = Vec::new();
        for index in start..start + length {
            self.evaluator.bind(items.index, index.into());
            if self.holds(items.keep) {
                values.push(self.value(&items.item, ty)?);
            }
        }
        if items.is_reversed {
            values.reverse();
        }
        Some(values)
    }

    /// The start and the length, unless that is too long to read one by one.
    fn span(&mut self, start: Term, end: Term) -> Option<(usize, usize)> {
        const LONGEST: usize = 1 << 17;
        let [start, end] = [start, end].map(|bound| u32::try_from(self.number(bound).bits()).ok());
        let length = end?.checked_sub(start?)? as usize;
        (length <= LONGEST).then_some((start? as usize, length))
    }

    /// The predicate of a set's literal compares with each member. In ascending order.
    fn constants_in(&self, term: Term) -> Vec<Number> {
        let (mut found, mut pending, mut seen) =
            (Vec::new(), vec![term], cp_ir::term::Set::default());
        while let Some(term) = pending.pop() {
            if !self.terms[term].is_truth {
                found.extend(self.terms.as_constant(term));
            }
            pending.extend(
                self.terms[term]
                    .arguments
                    .iter()
                    .filter(|&&part| seen.insert(part)),
            );
        }
        found.sort_unstable();
        found
    }

    fn number(&mut self, term: Term) -> Number {
        self.evaluator.value(self.terms, term)
    }

    fn holds(&mut self, truth: Term) -> bool {
        self.evaluator.holds(self.terms, truth)
    }

    fn character(&mut self, code: Term) -> Option<char> {
        char::from_u32(self.number(code).bits().try_into().ok()?)
    }
}

fn integer(number: Number, ty: IntType) -> Value {
    match ty.is_signed() {
        true => Value::Signed(number.bits() as i128),
        false => Value::Unsigned(number.bits()),
    }
}
