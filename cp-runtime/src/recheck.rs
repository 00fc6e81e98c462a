//! Evaluates a case's conditions as compiled Rust, so that a wrong translation cannot pass.

use std::panic::catch_unwind;

use crate::case::{Case, Check, Choice};

const CONSTRUCTOR_HINT: &str = "If the panic above is a constructor's, that one cannot be read and \
    gets any arguments: bring them into its range, as in `#[make(Time = |hour: u8| Time::at(hour % 24))]`.\n";

impl Case {
    pub(crate) fn recheck(self) -> Result<(), String> {
        let (assumptions, mut number) = (self.suite.assumptions, 0);
        while number < assumptions.len() {
            self.expect(number, assumptions[number], true, "an assumption")?;
            number += 1;
        }
        let mut column = 0;
        while let Some(mut held) = self.next_held(&mut column) {
            let path = format!("`{}.{}`", held.category, held.choice.name);
            let has_rivals = held.is_ordered || matches!(held.choice.check, Check::Otherwise);
            while has_rivals && let Some(rival) = Choice::next(&mut held.choices) {
                if held.is_ordered && rival.name == held.choice.name {
                    break;
                } else if let Check::Condition(number, text) = rival.check {
                    self.expect(number, text, false, &path)?;
                }
            }
            if let Check::Condition(number, text) = held.choice.check {
                self.expect(number, text, true, &path)?;
            }
        }
        Ok(())
    }

    fn expect(self, number: usize, text: &str, expected: bool, owner: &str) -> Result<(), String> {
        let (outcome, hint) = match catch_unwind(|| (self.suite.holds)(self.index, number)) {
            Ok(value) if value == expected => return Ok(()),
            Ok(value) => (format!("is {value}"), ""),
            Err(_) => ("panics".to_owned(), CONSTRUCTOR_HINT),
        };
        Err(format!(
            "the generated inputs do not satisfy {owner}: `{text}` {outcome}, so the body was not run.\n\
             {hint}Conditions are solved with the standard library's meaning on a 64-bit target. Check \
             whether a name in this one means something else here, such as a custom `PartialEq`; \
             otherwise this is a fault in cp-runtime: please report it."
        ))
    }
}
