//! Coverage against the number of cases, as a drawing and as figures.

use itertools::Itertools;

use cp_engine::analysis::Curve;

use super::html::{self, Element, tag};

const WIDTH: f64 = 640.0;
const HEIGHT: f64 = 290.0;
const LEFT: f64 = 50.0;
const RIGHT: f64 = WIDTH - 20.0;
const TOP: f64 = 12.0;
const BOTTOM: f64 = HEIGHT - 44.0;

/// The shares for which the table gives the cases needed.
const MILESTONES: [u64; 4] = [50, 80, 95, 100];

pub fn coverage(curves: &[Curve]) -> Element {
    let rows = curves.iter().enumerate().map(figures);
    let header = ["criterion".to_owned(), "covered".to_owned()].into_iter();
    let header = header.chain(MILESTONES.map(|share| format!("cases for {share}%")));
    let text = "The share of each criterion's feasible combinations that the first cases cover. \
        Single and error cases add nothing.";
    tag("div")
        .class("figures")
        .with(tag("p").with(text))
        .with(drawing(curves))
        .with(html::table("Coverage", header, rows))
}

fn drawing(curves: &[Curve]) -> Element {
    let cases = curves.iter().map(|curve| curve.covered.len() - 1).max();
    let cases = cases.unwrap_or(0).max(1);
    let x = |count: usize| round(LEFT + (RIGHT - LEFT) * count as f64 / cases as f64);
    let y = |share: f64| round(BOTTOM - (BOTTOM - TOP) * share);
    let label = |x: f64, y: f64, anchor: &str, text: String| {
        let label = tag("text").set("x", x).set("y", y);
        label.set("text-anchor", anchor).with(text)
    };
    let level = |percent: u8| {
        let y = y(f64::from(percent) / 100.0);
        tag("g")
            .with(
                tag("path")
                    .class("rule")
                    .set("d", format!("M{LEFT} {y}H{RIGHT}")),
            )
            .with(label(LEFT - 8.0, y + 4.0, "end", format!("{percent}%")))
    };
    let tick = |count: usize| label(x(count), BOTTOM + 18.0, "middle", count.to_string());
    let line = |(index, curve): (usize, &Curve)| {
        let point = |(count, &covered): (usize, &u64)| {
            let share = covered as f64 / curve.required.max(1) as f64;
            format!("{},{}", x(count), y(share))
        };
        let mut points = curve.covered.iter().enumerate().map(point);
        stroke(index, points.join(" "))
    };
    let middle = (LEFT + RIGHT) / 2.0;
    tag("svg")
        .class("chart")
        .set("viewBox", format!("0 0 {WIDTH} {HEIGHT}"))
        .set("role", "img")
        .set(
            "aria-label",
            "Coverage against number of cases. The table below has the figures.",
        )
        .each([0, 25, 50, 75, 100].map(level))
        .each((0..=cases).step_by(tick_step(cases)).map(tick))
        .with(label(middle, HEIGHT - 6.0, "middle", "cases".to_owned()))
        .each(curves.iter().enumerate().map(line))
}

fn round(coordinate: f64) -> f64 {
    (coordinate * 10.0).round() / 10.0
}

/// The least of 1, 2, 5, 10, 20, .. that gives at most 12 ticks.
fn tick_step(cases: usize) -> usize {
    let mut steps = (0..).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_usize.pow(power)));
    steps.find(|step| cases / step < 12).unwrap_or(cases)
}

fn stroke(index: usize, points: String) -> Element {
    tag("polyline")
        .class(&format!("curve curve-{index}"))
        .set("points", points)
}

fn figures((index, curve): (usize, &Curve)) -> Element {
    let key = tag("svg")
        .class("key")
        .set("aria-hidden", true)
        .with(stroke(index, "0,5 32,5".to_owned()));
    let needed = |share: u64| {
        let is_enough = |covered: &u64| covered * 100 >= curve.required * share;
        let count = curve.covered.iter().position(is_enough);
        count.map_or("-".to_owned(), |count| count.to_string())
    };
    let covered = format!(
        "{} of {}",
        curve.covered.last().unwrap_or(&0),
        curve.required
    );
    html::row(
        tag("span").with(key).with(curve.criterion.to_string()),
        [covered].into_iter().chain(MILESTONES.map(needed)),
    )
}
