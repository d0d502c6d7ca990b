//! Running loops on AVX2 where the processor has it.

/// Runs `work`, which must be inlined along with all that it calls.
///
/// The bound makes the closure an `FnOnce` alone. Handed straight to pulp it would be called through a shim
/// that is not inlined, and so be compiled for the baseline instructions.
#[inline(always)]
pub fn vectorised<T>(work: impl FnOnce() -> T) -> T {
    pulp::Arch::new().dispatch(work)
}
