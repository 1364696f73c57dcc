//! Where a hook was called from, at the cost of three register moves.

/// The registers of a hook's caller, as they will be when the hook returns. A walk of the stack starts from them.
///
/// All are 0 on a machine for which [`with_caller`] has no entry code.
#[derive(Clone, Copy, Debug, Default)]
pub struct Caller {
    pub return_address: usize,
    pub stack_pointer: usize,
    pub frame_pointer: usize,
}

/// Defines an `extern "system"` function whose body knows its [`Caller`].
///
/// Rust cannot ask for a return address, so entry code copies the three registers to where the first three float
/// parameters go, and jumps to the body. That leaves all other parameters in place, so the function may have no float.
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
macro_rules! with_caller {
    (fn $name:ident($($parameter:ident: $type:ty),*) $(-> $result:ty)?, |$caller:ident| $body:expr) => {
        // SAFETY: the entry code changes only registers that a callee may, and `body` has the signature that it sets up.
        #[unsafe(naked)]
        unsafe extern "system" fn $name($($parameter: $type),*) $(-> $result)? {
            std::arch::naked_asm!($crate::system::caller::entry_code!(), body = sym $name::body)
        }

        #[allow(non_camel_case_types, reason = "it only gives the body a name")]
        enum $name {}

        impl $name {
            unsafe extern "system" fn body($($parameter: $type,)* address: f64, stack: f64, frame: f64) $(-> $result)? {
                let [return_address, stack_pointer, frame_pointer] = [address, stack, frame].map(|r| r.to_bits() as usize);
                let $caller = $crate::system::Caller { return_address, stack_pointer, frame_pointer };
                $body
            }
        }
    };
}

#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
macro_rules! with_caller {
    (fn $name:ident($($parameter:ident: $type:ty),*) $(-> $result:ty)?, |$caller:ident| $body:expr) => {
        unsafe extern "system" fn $name($($parameter: $type),*) $(-> $result)? {
            let $caller = $crate::system::Caller::default();
            $body
        }
    };
}
pub(crate) use with_caller;

#[cfg(target_arch = "x86_64")]
macro_rules! entry_code {
    () => {
        "movq xmm0, qword ptr [rsp]; lea rax, [rsp + 8]; movq xmm1, rax; movq xmm2, rbp; jmp {body}"
    };
}

#[cfg(target_arch = "aarch64")]
macro_rules! entry_code {
    () => {
        "fmov d0, x30; mov x9, sp; fmov d1, x9; fmov d2, x29; b {body}"
    };
}

#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
pub(crate) use entry_code;
