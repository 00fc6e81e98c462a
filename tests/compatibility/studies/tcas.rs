use cp_examples::tcas::{Capability, Climb, Encounter, Intent, Layer, Tcas};
use cp_runtime::cp_test;

use crate::oracle;

#[cp_test(pairwise)]
#[category(separation {
    #[base] wide: separation > 600,
    narrow: (1..=600).contains(&separation),
    #[error] illegal: separation <= 0,
})]
#[category(confidence { #[base] high: high_confidence, low: !high_confidence })]
#[category(reports { #[base] valid: reports_valid, invalid: !reports_valid })]
#[category(own {
    #[base] higher: own > 0 && own > other,
    level: own > 0 && own == other,
    lower: own > 0 && own < other,
    #[error] illegal: own <= 0,
})]
#[category(other {
    #[when(own.lower)] higher: other > 0 && other > own,
    #[when(own.level)] level: other > 0 && other == own,
    #[base] #[when(own.higher)] lower: other > 0 && other < own,
    #[error] illegal: other <= 0,
})]
#[category(up {
    #[base] greatest: up > 0 && up > down && up > threshold,
    least: up > 0 && up < down && up < threshold,
    between: _,
    #[error] illegal: up <= 0,
})]
#[category(down {
    #[when(!up.greatest)] greatest: down > 0 && down > up && down > threshold,
    #[base] #[when(!up.least)] least: down > 0 && down < up && down < threshold,
    #[when(!up.between)] between: _,
    #[error] illegal: down <= 0,
})]
#[category(layer {
    #[base] #[when(threshold.ft400)] lowest: layer == Layer::Lowest,
    #[when(threshold.ft500)] low: layer == Layer::Low,
    #[when(threshold.ft640)] high: layer == Layer::High,
    #[when(threshold.ft740)] highest: layer == Layer::Highest,
})]
#[category(intent {
    #[base] none: intent == Intent::None,
    no_climb: intent == Intent::DoNotClimb,
    no_descent: intent == Intent::DoNotDescend,
})]
#[category(capability {
    #[base] tcas: capability == Capability::Tcas,
    other: capability == Capability::Other,
})]
#[category(climb {
    #[base] free: climb == Climb::Free,
    inhibited: climb == Climb::Inhibited,
})]
#[category(threshold {
    #[base] ft400: threshold == 400,
    ft500: threshold == 500,
    ft640: threshold == 640,
    ft740: threshold == 740,
    #[error] illegal: _,
})]
#[allow(clippy::too_many_arguments)]
fn advises(
    separation: i32,
    high_confidence: bool,
    reports_valid: bool,
    own: i32,
    other: i32,
    up: i32,
    down: i32,
    layer: Layer,
    intent: Intent,
    capability: Capability,
    climb: Climb,
    #[env] threshold: i32,
    #[frame] frame: _,
) {
    let encounter = Encounter {
        vertical_separation: separation,
        high_confidence,
        reports_valid,
        own_altitude: own,
        other_altitude: other,
        up_separation: up,
        down_separation: down,
        layer,
        other_intent: intent,
        other_capability: capability,
        climb,
    };
    oracle::tcas::check(&encounter, threshold);
    let unit = Tcas { threshold };
    assert_eq!(unit.advise(&encounter).is_err(), frame.is_error());
}
