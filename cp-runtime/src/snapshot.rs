//! Records a function's result with insta, which only the `snapshot` feature brings in.

/// Until the result is dropped, insta adds the case's name to the snapshots of this thread.
#[cfg(feature = "snapshot")]
#[must_use]
pub fn snapshots_of(case: &str) -> impl Sized + use<> {
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_suffix(case);
    settings.bind_to_scope()
}

#[cfg(not(feature = "snapshot"))]
#[must_use]
pub fn snapshots_of(_: &str) -> impl Sized + use<> {}

/// Defines `__cp_record(name, inputs, result)` in the user's module.
#[cfg(feature = "snapshot")]
#[doc(hidden)]
#[macro_export]
macro_rules! __cp_recorder {
    ($function:literal) => {
        #[allow(dead_code, clippy::all, clippy::pedantic, clippy::restriction)]
        pub(super) fn __cp_record(
            __cp_name: &$crate::__private::std::primitive::str,
            __cp_inputs: &$crate::__private::std::primitive::str,
            __cp_result: &dyn $crate::__private::std::fmt::Debug,
        ) {
            let __cp_text = $crate::__private::std::format!("{}=> {:#?}", __cp_inputs, __cp_result);
            $crate::__private::insta::assert_snapshot!(__cp_name, __cp_text, $function);
        }
    };
}

#[cfg(not(feature = "snapshot"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __cp_recorder {
    ($function:literal) => {
        $crate::__private::std::compile_error!(
            "`snapshot` needs the `snapshot` feature of cp-runtime\n\
             help: run `cargo add --dev cp-runtime --features snapshot`"
        );

        #[allow(dead_code)]
        pub(super) fn __cp_record<T>(
            _: &$crate::__private::std::primitive::str,
            _: &$crate::__private::std::primitive::str,
            _: T,
        ) {
        }
    };
}
