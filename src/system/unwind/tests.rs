use std::ptr;

use super::*;
use crate::system::caller::with_caller;

with_caller!(fn walk_from_here(unwinder: &Unwinder, frames: &mut [Frame; 8]) -> usize, |caller| {
    unwinder.walk(caller, frames).len()
});

fn stack(unwinder: &Unwinder) -> Vec<Frame> {
    let mut frames = [Frame::default(); 8];
    // SAFETY: the function is unsafe only in name.
    let count = unsafe { walk_from_here(unwinder, &mut frames) };
    frames[..count].to_vec()
}

#[test]
fn a_walker_that_is_never_given_back_is_not_waited_for() {
    let unwinder = Unwinder::default();
    let stacks = [0, 1].map(|taken| {
        let found = stack(&unwinder);
        std::mem::forget(unwinder.walkers[taken].0.lock());
        found
    });
    assert_eq!((stacks[0].len(), stacks[0][0].module), (8, ModuleId::EXECUTABLE));
    assert_eq!(stacks[0], stacks[1]);
}

#[test]
fn a_stack_of_nonsense_between_guard_pages_ends_the_walk() {
    const WORDS: usize = 1024;
    let unwinder = Unwinder::default();
    let code = stack(&unwinder);
    // SAFETY: the mapping is new and ours alone, and the slice is its readable middle.
    let words = unsafe {
        let all = libc::mmap(ptr::null_mut(), 4 * 4096, 0, libc::MAP_PRIVATE | libc::MAP_ANONYMOUS, -1, 0);
        assert_eq!(libc::mprotect(all.byte_add(4096), 2 * 4096, libc::PROT_READ | libc::PROT_WRITE), 0);
        std::slice::from_raw_parts_mut(all.byte_add(4096).cast::<usize>(), WORDS)
    };
    let (start, mut random) = (words.as_ptr().expose_provenance(), fastrand::Rng::with_seed(1));
    let mut longest = 0;
    for _ in 0..1000 {
        let stack_pointer = start + 8 * random.usize(1..WORDS);
        let mut nonsense = || match random.u8(..8) {
            0 => random.usize(..),
            1 | 2 => start - 4096 + 8 * random.usize(..2 * WORDS),
            _ => code[random.usize(..code.len())].return_address + random.usize(..2) * random.usize(..4096),
        };
        words.fill_with(&mut nonsense);
        let caller = Caller { return_address: nonsense(), stack_pointer, frame_pointer: nonsense() };
        longest = longest.max(unwinder.walk(caller, &mut [Frame::default(); 48]).len());
    }
    assert!(longest > 2, "{longest}");
}
