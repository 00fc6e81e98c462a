//! Compiles a regular expression to an automaton that accepts the strings with a match in them.

use cp_ir::term::{Automaton, Domain, Range, State};
use regex_syntax::hir::{Class, Hir, HirKind, Look};

/// Characters and classes in a pattern, once its repetitions are written out.
const MAX_STATES: usize = 1_500;
/// Also counts the parts that match no character.
const MAX_NODES: usize = 10 * MAX_STATES;

/// What is wrong, and what to do.
type Refusal = (String, &'static str);

enum Node {
    /// The index of its state, and the node that follows.
    Character(usize, usize),
    Either(Vec<usize>),
    Start(usize),
    End(usize),
    Accept,
}

struct Builder {
    nodes: Vec<Node>,
    automaton: Automaton,
}

pub(super) fn compile(source: &str) -> Result<Automaton, Refusal> {
    let pattern = regex_syntax::parse(source).map_err(|error| {
        let cause = match &error {
            regex_syntax::Error::Parse(error) => error.kind().to_string(),
            regex_syntax::Error::Translate(error) => error.kind().to_string(),
            other => other.to_string(),
        };
        (
            format!("this regular expression is not valid: {cause}"),
            "use the syntax of the `regex` crate",
        )
    })?;
    let mut builder = Builder {
        nodes: vec![Node::Accept],
        automaton: Automaton {
            states: vec![State::default()],
            classes: Vec::new(),
        },
    };
    let anything =
        |builder: &mut Builder, next| builder.character(vec![Domain::Char.range()], next);
    let tail = builder.repeat(0, anything)?;
    let core = builder.add_pattern(&pattern, tail)?;
    let head = builder.repeat(core, anything)?;
    builder.link(0, head);
    for node in 0..builder.nodes.len() {
        if let Node::Character(state, next) = builder.nodes[node] {
            builder.link(state, next);
        }
    }
    Ok(without_dead_ends(builder.automaton))
}

impl Builder {
    fn add(&mut self, node: Node) -> Result<usize, Refusal> {
        if self.automaton.states.len() > MAX_STATES || self.nodes.len() > MAX_NODES {
            let problem = format!(
                "with its repetitions written out, this regular expression has more than {MAX_STATES} parts"
            );
            return Err((problem, "use `+` or `*`, and state the length with `len()`"));
        }
        self.nodes.push(node);
        Ok(self.nodes.len() - 1)
    }

    fn character(&mut self, ranges: Vec<Range>, next: usize) -> Result<usize, Refusal> {
        let Automaton { states, classes } = &mut self.automaton;
        let class = classes
            .iter()
            .position(|known| *known == ranges)
            .unwrap_or_else(|| {
                classes.push(ranges);
                classes.len() - 1
            });
        states.push(State {
            class,
            ..State::default()
        });
        self.add(Node::Character(self.automaton.states.len() - 1, next))
    }

    /// Any number of times what `part` adds, and then `next`.
    fn repeat(
        &mut self,
        next: usize,
        part: impl FnOnce(&mut Builder, usize) -> Result<usize, Refusal>,
    ) -> Result<usize, Refusal> {
        let fork = self.add(Node::Accept)?;
        self.nodes[fork] = Node::Either(vec![part(self, fork)?, next]);
        Ok(fork)
    }

    /// Returns the node that matches `pattern` and goes on to `next`.
    fn add_pattern(&mut self, pattern: &Hir, next: usize) -> Result<usize, Refusal> {
        match pattern.kind() {
            HirKind::Empty => self.add(Node::Either(vec![next])),
            HirKind::Literal(bytes) => String::from_utf8_lossy(&bytes.0)
                .chars()
                .try_rfold(next, |next, c| self.character(vec![Range::new(c, c)], next)),
            HirKind::Class(Class::Unicode(class)) => self.character(
                class
                    .iter()
                    .map(|range| Range::new(range.start(), range.end()))
                    .collect(),
                next,
            ),
            HirKind::Class(Class::Bytes(class)) => {
                let ranges = class
                    .iter()
                    .map(|range| Range::new(u32::from(range.start()), u32::from(range.end())));
                self.character(ranges.collect(), next)
            }
            HirKind::Look(Look::Start) => self.add(Node::Start(next)),
            HirKind::Look(Look::End) => self.add(Node::End(next)),
            HirKind::Look(_) => Err((
                "conditions do not support word boundaries, or anchors in multi-line mode"
                    .to_owned(),
                r"name the neighbour, as in `(^|\W)word($|\W)` or `(^|\n)line`",
            )),
            HirKind::Capture(capture) => self.add_pattern(&capture.sub, next),
            HirKind::Concat(parts) => parts
                .iter()
                .try_rfold(next, |next, part| self.add_pattern(part, next)),
            HirKind::Alternation(options) => {
                let entries = options.iter().map(|option| self.add_pattern(option, next));
                let entries = entries.collect::<Result<_, _>>()?;
                self.add(Node::Either(entries))
            }
            HirKind::Repetition(repetition) => {
                let part = |builder: &mut Builder, next| builder.add_pattern(&repetition.sub, next);
                let optional = match repetition.max {
                    None => self.repeat(next, part)?,
                    Some(max) => (repetition.min..max).try_fold(next, |rest, _| {
                        let once_more = part(self, rest)?;
                        self.add(Node::Either(vec![once_more, next]))
                    })?,
                };
                (0..repetition.min).try_fold(optional, |rest, _| part(self, rest))
            }
        }
    }

    /// Gives `state` all that can follow from `node` on without a character.
    fn link(&mut self, state: usize, node: usize) {
        let (mut seen, mut pending) = (vec![[false; 2]; self.nodes.len()], vec![(node, false)]);
        let own = &mut self.automaton.states[state];
        while let Some((node, has_ended)) = pending.pop() {
            if std::mem::replace(&mut seen[node][usize::from(has_ended)], true) {
                continue;
            }
            match &self.nodes[node] {
                Node::Character(next, _) => own.next.extend((!has_ended).then_some(*next)),
                Node::Either(options) => {
                    pending.extend(options.iter().map(|&option| (option, has_ended)))
                }
                Node::Start(next) => pending.extend((state == 0).then_some((*next, has_ended))),
                Node::End(next) => pending.push((*next, true)),
                Node::Accept => own.accepts = true,
            }
        }
    }
}

/// Keeps the states that lie between the start and acceptance.
fn without_dead_ends(mut automaton: Automaton) -> Automaton {
    let states = &automaton.states;
    let mut sources = vec![Vec::new(); states.len()];
    for (index, state) in states.iter().enumerate() {
        state
            .next
            .iter()
            .for_each(|&next| sources[next].push(index));
    }
    let reached = |mut pending: Vec<usize>, links: &dyn Fn(usize) -> Vec<usize>| {
        let mut seen = vec![false; states.len()];
        while let Some(state) = pending.pop() {
            if !std::mem::replace(&mut seen[state], true) {
                pending.extend(links(state));
            }
        }
        seen
    };
    let accepting = (0..states.len()).filter(|&state| states[state].accepts);
    let useful = reached(accepting.collect(), &|state| sources[state].clone());
    let reachable = reached(vec![0], &|state| states[state].next.clone());
    let kept: Vec<usize> = (0..states.len())
        .filter(|&state| state == 0 || useful[state] && reachable[state])
        .collect();
    let renumbered = kept.iter().map(|&state| State {
        next: states[state]
            .next
            .iter()
            .filter_map(|next| kept.binary_search(next).ok())
            .collect(),
        ..states[state]
    });
    automaton.states = renumbered.collect();
    automaton
}
