//! The functions and constants of one crate.

use cp_source::{Associated, Item, Kind, Reader, Scope, Target, Unreadable};
use quote::ToTokens;

/// A function with a body: free, of an impl, or a trait's default for one impl.
#[derive(Clone, PartialEq)]
pub struct Function {
    pub item: Item,
    pub block: Option<Item>,
    /// `None` also for a blanket impl, a tuple or a slice.
    pub of_type: Option<Target>,
    pub of_trait: Option<Target>,
}

#[derive(Default)]
pub struct Index {
    /// In the order of the source, with the defaults of traits last.
    pub functions: Vec<Function>,
    pub constants: Vec<Item>,
    pub macros: Vec<Item>,
    /// Each impl of a trait, with that trait.
    pub trait_impls: Vec<(Item, Target)>,
    /// The modules and impls whose functions are missing here.
    pub unread: Vec<Unreadable>,
}

impl Function {
    pub fn new(reader: &Reader, Associated { item, block }: Associated) -> Self {
        Self {
            of_type: block
                .as_ref()
                .and_then(|it| reader.type_of(it).ok()?)
                .map(super::without_model),
            of_trait: block.as_ref().and_then(|it| reader.trait_of(it).ok()?),
            item,
            block,
        }
    }

    /// The item of a module that holds it: its `impl` block, or else itself.
    pub fn definition(&self) -> &Item {
        self.block.as_ref().unwrap_or(&self.item)
    }

    /// The last segment of its trait, if that is one of `std`.
    pub fn std_trait(&self) -> Option<&str> {
        match &self.of_trait {
            Some(Target::Std(path)) => path.rsplit("::").next(),
            _ => None,
        }
    }

    pub fn is_of(&self, ty: &Item) -> bool {
        matches!(&self.of_type, Some(Target::Item(own)) if own == ty)
    }

    /// The type of the crate that it belongs to, or else its trait there.
    pub fn parent(&self) -> Option<&Item> {
        [&self.of_type, &self.of_trait]
            .into_iter()
            .find_map(|target| match target {
                Some(Target::Item(item)) => Some(item),
                _ => None,
            })
    }

    /// How people refer to it within its module: `parse`, `Order::new` or `<Order as From<u8>>::from`.
    pub fn title(&self) -> String {
        let header = (self.block.as_ref()).map(|it| it.syntax(proc_macro2::Span::call_site()));
        let text = |tokens: &dyn ToTokens| cp_lang::tokens::text_of(&tokens.to_token_stream());
        let name = self.item.name();
        match (header, self.parent()) {
            (Some(Ok(syn::Item::Impl(header))), _) if self.of_trait.is_some() => {
                let of_trait = header.trait_.as_ref().and_then(|it| it.0.segments.last());
                format!("<{} as {}>::{name}", text(&header.self_ty), text(&of_trait))
            }
            (_, Some(parent)) => format!("{}::{name}", parent.name()),
            (_, None) => name.to_owned(),
        }
    }
}

impl Index {
    pub(super) fn of(reader: &Reader, root: &Scope) -> Self {
        let mut index = Self::default();
        index.add_module(reader, root);
        index.add_defaults(reader);
        index
    }

    fn add_module(&mut self, reader: &Reader, module: &Scope) {
        self.macros.extend(module.macros());
        let items = reader.items(module);
        for item in items
            .map_err(|why| self.unread.push(why))
            .unwrap_or_default()
        {
            match item.kind() {
                Kind::Function => {
                    let free = Associated { item, block: None };
                    self.functions.push(Function::new(reader, free));
                }
                Kind::Const => self.constants.push(item),
                Kind::Impl => self.add_impl(reader, &item),
                _ => {}
            }
        }
        for inner in reader.modules(module) {
            match inner {
                Ok(inner) if inner.path().ends_with("::tests") => {}
                Ok(inner) => self.add_module(reader, &inner),
                Err(why) => self.unread.push(why),
            }
        }
    }

    fn add_impl(&mut self, reader: &Reader, block: &Item) {
        let (item, own) = (block.clone(), Some(block.clone()));
        let header = Function::new(reader, Associated { item, block: own });
        let of_trait = header.of_trait.clone();
        self.trait_impls
            .extend(of_trait.map(|it| (block.clone(), it)));
        let members = block.members();
        for item in members
            .map_err(|why| self.unread.push(why))
            .unwrap_or_default()
        {
            match item.kind() {
                Kind::Function => self.functions.push(Function {
                    item,
                    ..header.clone()
                }),
                Kind::Const if header.of_trait.is_none() => self.constants.push(item),
                _ => {}
            }
        }
    }

    /// A trait's default methods, once for each impl that does not replace them.
    fn add_defaults(&mut self, reader: &Reader) {
        for (block, of_trait) in &self.trait_impls {
            let Target::Item(of_trait) = of_trait else {
                continue;
            };
            if !of_trait.scope().is_in_crate_of(&block.scope()) {
                continue;
            }
            for item in of_trait.members().unwrap_or_default() {
                if item.kind() == Kind::Function && matches!(block.member(item.name()), Ok(None)) {
                    let block = Some(block.clone());
                    self.functions
                        .push(Function::new(reader, Associated { item, block }));
                }
            }
        }
    }
}
