//! Implements serde's traits for what the cache stores and the Z3 worker is sent.
//!
//! Every user builds the macro's dependencies, and `serde_derive` would be a tenth of that work,
//! with all our crates waiting for it. Only the build that wrote these values reads them, so they
//! need no field names, and are quicker to read without.
//!
//! Internal to `cp-runtime` and `cargo cp`: any release may change this interface.

#[doc(hidden)]
pub use serde;

/// Makes a struct the sequence of its fields, and an enum that of a variant's position and fields.
/// A field or variant that is not listed is a compile error.
///
/// ```
/// #[derive(Debug, PartialEq)]
/// enum Shape { Dot, Rect(u8, u8), Circle { radius: u8 } }
/// cp_message::message!(enum Shape { Dot, Rect(width, height), Circle { radius } });
///
/// #[derive(Debug, PartialEq)]
/// struct Scene { name: String, shapes: Vec<Shape> }
/// cp_message::message!(struct Scene { name, shapes });
///
/// let shapes = vec![Shape::Dot, Shape::Rect(3, 4), Shape::Circle { radius: 5 }];
/// let scene = Scene { name: "a".into(), shapes };
/// let text = serde_json::to_string(&scene)?;
/// assert_eq!(text, r#"["a",[[0],[1,3,4],[2,5]]]"#);
/// assert_eq!(serde_json::from_str::<Scene>(&text)?, scene);
/// for damaged in ["[]", "[1,3]", "[0,1]", "[3]"] {
///     assert!(serde_json::from_str::<Shape>(damaged).is_err());
/// }
/// # Ok::<(), serde_json::Error>(())
/// ```
#[macro_export]
macro_rules! message {
    (struct $ty:ident $(( $($item:ident),* ))? $({ $($field:ident),* $(,)? })?) => {
        $crate::message!(@traits $ty, self, sequence, {
            let $ty $(( $($item),* ))? $({ $($field),* })? = self;
            $($(sequence.serialize_element($item)?;)*)?
            $($(sequence.serialize_element($field)?;)*)?
        }, {
            $($(let $item = $crate::next(&mut sequence)?;)*)?
            $($(let $field = $crate::next(&mut sequence)?;)*)?
            Ok($ty $(( $($item),* ))? $({ $($field),* })?)
        });
    };
    (enum $ty:ident {
        $($variant:ident $(( $($item:ident),* ))? $({ $($field:ident),* })?),* $(,)?
    }) => {
        const _: () = {
            enum Position { $($variant),* }
            $crate::message!(@traits $ty, self, sequence, {
                match self {
                    $($ty::$variant $(( $($item),* ))? $({ $($field),* })? => {
                        sequence.serialize_element(&(Position::$variant as u8))?;
                        $($(sequence.serialize_element($item)?;)*)?
                        $($(sequence.serialize_element($field)?;)*)?
                    })*
                }
            }, {
                let position: u8 = $crate::next(&mut sequence)?;
                $(if position == Position::$variant as u8 {
                    $($(let $item = $crate::next(&mut sequence)?;)*)?
                    $($(let $field = $crate::next(&mut sequence)?;)*)?
                    return Ok($ty::$variant $(( $($item),* ))? $({ $($field),* })?);
                })*
                Err($crate::serde::de::Error::custom("there is no such variant"))
            });
        };
    };
    (@traits $ty:ident, $this:ident, $sequence:ident, $write:block, $read:block) => {
        const _: () = {
            use $crate::serde::de::{Deserialize, Deserializer, SeqAccess, Visitor};
            use $crate::serde::ser::{Serialize, SerializeSeq, Serializer};
            use ::std::{fmt, result::Result};

            impl Serialize for $ty {
                fn serialize<S: Serializer>(&$this, serializer: S) -> Result<S::Ok, S::Error> {
                    let mut $sequence = serializer.serialize_seq(None)?;
                    $write
                    $sequence.end()
                }
            }

            struct Fields;

            impl<'de> Visitor<'de> for Fields {
                type Value = $ty;

                fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                    formatter.write_str(stringify!($ty))
                }

                fn visit_seq<A: SeqAccess<'de>>(self, mut $sequence: A) -> Result<$ty, A::Error> $read
            }

            impl<'de> Deserialize<'de> for $ty {
                fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                    deserializer.deserialize_seq(Fields)
                }
            }
        };
    };
}

#[doc(hidden)]
pub fn next<'de, T: serde::Deserialize<'de>, A: serde::de::SeqAccess<'de>>(
    sequence: &mut A,
) -> Result<T, A::Error> {
    match sequence.next_element()? {
        Some(field) => Ok(field),
        None => Err(serde::de::Error::custom("a field is missing")),
    }
}
