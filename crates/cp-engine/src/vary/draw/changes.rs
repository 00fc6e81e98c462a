//! Small changes to a value of any type.

use cp_ir::term::{Number, Range};
use cp_ir::types::{Type, TypeId};
use cp_ir::value::{IntType, Value};

use super::{Draw, integer_value, set_value};

impl Draw<'_> {
    pub(in crate::vary) fn changed(&mut self, ty: TypeId, old: &Value) -> Value {
        let conditions = self.conditions;
        self.changed_as(&conditions.types[ty], old)
    }

    fn changed_as(&mut self, ty: &Type, old: &Value) -> Value {
        let types = &self.conditions.types;
        match (ty, old) {
            (&Type::Reference { to, .. }, _) => self.changed(to, old),
            (Type::Str | Type::String, Value::Text(text)) => Value::Text(self.changed_text(text)),
            (&Type::Int(int), &Value::Signed(number)) => self.moved(int, Number::Small(number)),
            (&Type::Int(int), &Value::Unsigned(number)) => {
                self.moved(int, Number::unsigned(number))
            }
            (&(Type::Slice(item) | Type::Vec(item)), Value::List(items)) => {
                let mut items = items.clone();
                self.change_items(&types[item], &mut items);
                Value::List(items)
            }
            (&(Type::BTreeSet(int) | Type::HashSet(int)), Value::List(members)) => {
                let mut members = members.clone();
                self.change_items(&Type::Int(int), &mut members);
                set_value(members)
            }
            (&Type::Array(item, length), Value::List(items)) => {
                Value::List(self.one_changed(&vec![item; length], items))
            }
            (Type::Record(_, fields), Value::Record(kind, parts)) => {
                let mut parts = self.one_changed(fields, parts);
                types
                    .standard(*kind)
                    .inspect(|&it| self.mend(it, &mut parts));
                Value::Record(*kind, parts)
            }
            (Type::Sum(_, variants), Value::Sum(kind, variant, parts))
                if !parts.is_empty() && self.chance.percent(85) =>
            {
                Value::Sum(
                    *kind,
                    *variant,
                    self.one_changed(&variants[*variant], parts),
                )
            }
            // Any type can be drawn anew.
            _ => self.value_of(ty).unwrap_or_else(|| old.clone()),
        }
    }

    fn moved(&mut self, ty: IntType, old: Number) -> Value {
        let (near, range) = (self.related_to(old), Range::of(ty));
        let is_near = near != old && range.contains(near) && self.chance.percent(60);
        integer_value(ty, if is_near { near } else { self.integer(range) })
    }

    fn one_changed(&mut self, fields: &[TypeId], parts: &[Value]) -> Vec<Value> {
        let mut parts = parts.to_vec();
        if !parts.is_empty() {
            let place = self.chance.below(parts.len());
            parts[place] = self.changed(fields[place], &parts[place]);
        }
        parts
    }

    pub(super) fn change_items(&mut self, item: &Type, items: &mut Vec<Value>) {
        if *item == Type::Int(IntType::U8)
            && let Some(text) = as_text(items)
            && self.chance.percent(70)
        {
            let bytes = self.changed_text(&text).into_bytes().into_iter();
            *items = bytes.map(|byte| Value::Unsigned(byte.into())).collect();
            return;
        }
        self.depth += 1;
        let place = self.chance.below(items.len().max(1));
        match if items.is_empty() {
            0
        } else {
            self.chance.below(9)
        } {
            0 | 1 => {
                let place = self.chance.below(items.len() + 1);
                items.splice(place..place, self.value_of(item));
            }
            2 => items.insert(place, items[place].clone()),
            3 | 4 => drop(items.remove(place)),
            5 => {
                let other = self.chance.below(items.len());
                items.swap(place, other);
            }
            _ => items[place] = self.changed_as(item, &items[place]),
        }
        self.depth -= 1;
    }
}

fn as_text(bytes: &[Value]) -> Option<String> {
    let printable = |byte: &Value| match *byte {
        Value::Unsigned(code @ (9..=13 | 32..127)) => Some(char::from(code as u8)),
        _ => None,
    };
    bytes.iter().map(printable).collect()
}
