//! The manual. These modules exist only in the documentation.

#[doc = cp_macros::manual_page!("docs/algorithms.md")]
pub mod algorithms {}

#[doc = cp_macros::manual_page!("docs/architecture.md")]
pub mod architecture {}

#[doc = cp_macros::manual_page!("docs/choosing-a-criterion.md")]
pub mod choosing_a_criterion {}

#[doc = cp_macros::manual_page!("docs/command-line.md")]
pub mod command_line {}

#[doc = cp_macros::manual_page!("docs/conditions.md")]
pub mod conditions {}

#[doc = cp_macros::manual_page!("docs/drafts.md")]
pub mod drafts {}

#[doc = cp_macros::manual_page!("docs/guide.md")]
pub mod guide {}

#[doc = cp_macros::manual_page!("docs/limits.md")]
pub mod limits {}

#[doc = cp_macros::manual_page!("docs/locating-failures.md")]
pub mod locating_failures {}

#[doc = cp_macros::manual_page!("docs/other-tools.md")]
pub mod other_tools {}

#[doc = cp_macros::manual_page!("docs/performance.md")]
pub mod performance {}

#[doc = cp_macros::manual_page!("docs/reference.md")]
pub mod reference {}

#[doc = cp_macros::manual_page!("docs/regression-suites.md")]
pub mod regression_suites {}

#[doc = cp_macros::manual_page!("docs/your-code.md")]
pub mod your_code {}

#[cfg(doctest)]
#[doc = cp_macros::manual_page!("README.md")]
mod readme {}
