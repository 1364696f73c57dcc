//! Proves the fail action on every invalid call of any program. Only debug builds have it.
//!
//! With `VIEWFINDER_REHEARSALS=FILE`, a relay stands above each hook and another above the next layer's command. The
//! first makes each call under the fail action alone. A valid call goes through, and that is all. An invalid one is
//! made again past the repeat limit, and then for real, so that the program sees nothing of this. The second relay
//! tells whether a call arrived. The file gets a line for each invalid call.

use std::ffi::CStr;
use std::mem::{MaybeUninit, transmute};
use std::sync::OnceLock;

use ash::vk;
use smallvec::SmallVec;

use crate::report::rehearsal::{ATTEMPT, Attempt, Stage, record, record_path};

/// An integer or a pointer, or whatever lies in the place of a parameter that the command does not have.
type Word = MaybeUninit<usize>;
type Returned = MaybeUninit<vk::Result>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Above,
    Below,
}

#[derive(Clone, PartialEq, Eq)]
struct Slot {
    side: Side,
    command: u32,
    /// Not on the heap, where it would outlive the library.
    name: SmallVec<[u8; 64]>,
    target: usize,
}

/// How the names begin of the commands that can be invalid.
const WITH_RESULT: [&str; 2] = ["vkCreate", "vkBind"];
const WITHOUT_RESULT: [&str; 3] = ["vkCmd", "vkDestroy", "vkUpdate"];

static SLOTS: [OnceLock<Slot>; 1024] = [const { OnceLock::new() }; 1024];

/// A relay has the parameters of the longest command that we hook, none of which takes a float. The 64-bit calling
/// conventions let it stand for any shorter one.
macro_rules! relays {
    ($($word:ident)+) => {
        type Relay = unsafe extern "system" fn($($word: Word),+) -> Returned;

        unsafe extern "system" fn relay<const ROW: usize, const COLUMN: usize>($($word: Word),+) -> Returned {
            // SAFETY: the caller passes what the slot's command takes.
            unsafe { pass_on(ROW * 32 + COLUMN, [$($word),+]) }
        }

        unsafe fn pass_on(index: usize, [$($word),+]: [Word; 15]) -> Returned {
            let slot = SLOTS[index].get().expect("a relay is handed out once its slot is filled");
            // SAFETY: the target gets the arguments that were meant for it.
            let call = || unsafe { transmute::<usize, Relay>(slot.target)($($word),+) };
            if slot.side == Side::Above { rehearse(slot, &call) } else { witness(slot, &call) }
        }
    };
}
relays!(a b c d e f g h i j k l m n o);

macro_rules! square {
    (@row $row:literal [$($column:literal)+]) => { [$(relay::<$row, $column>),+] };
    (@rows [$($row:literal)+] $columns:tt) => { [$(square!(@row $row $columns)),+] };
    ($numbers:tt) => { square!(@rows $numbers $numbers) };
}

static RELAYS: [[Relay; 32]; 32] =
    square!([0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31]);

/// Puts a relay above a device's command, if rehearsals are asked for.
pub fn interpose(side: Side, name: &CStr, function: vk::PFN_vkVoidFunction) -> vk::PFN_vkVoidFunction {
    // `vkDestroyDevice` is always forwarded, and so cannot be repeated.
    if size_of::<Word>() < size_of::<u64>() || name == c"vkDestroyDevice" || record_path().is_none() {
        return function;
    }
    let name = name.to_string_lossy();
    let command = xxhash_rust::xxh32::xxh32(name.trim_end_matches(char::is_uppercase).as_bytes(), 0);
    let slot = Slot { side, command, name: name.as_bytes().into(), target: function? as usize };
    let mut places = (0..SLOTS.len()).map(|step| (command as usize + step) % SLOTS.len());
    let Some(index) = places.find(|&index| *SLOTS[index].get_or_init(|| slot.clone()) == slot) else {
        record("no relay was left", &name);
        return function;
    };
    // SAFETY: function pointers have one size, and the caller casts it back by its name.
    Some(unsafe { transmute::<Relay, unsafe extern "system" fn()>(RELAYS[index / 32][index % 32]) })
}

fn witness(slot: &Slot, call: &dyn Fn() -> Returned) -> Returned {
    // The queries that the checks make are of other commands.
    if let Some(attempt) = ATTEMPT.get().filter(|attempt| attempt.command == slot.command) {
        ATTEMPT.set(Some(Attempt { has_arrived: true, ..attempt }));
    }
    call()
}

fn rehearse(slot: &Slot, call: &dyn Fn() -> Returned) -> Returned {
    let attempt = |stage| {
        let start = Attempt { stage, command: slot.command, errors: 0, has_warning: false, has_arrived: false };
        // A callback may make a call of its own.
        let outer = ATTEMPT.replace(Some(start));
        let returned = call();
        (ATTEMPT.replace(outer).unwrap_or(start), returned)
    };
    let note = |outcome| record(outcome, &String::from_utf8_lossy(&slot.name));
    let is_one_of = |verbs: &[&str]| verbs.iter().any(|verb| slot.name.starts_with(verb.as_bytes()));
    let was_kept = |attempt: Attempt, returned: Returned| {
        // SAFETY: it is read only if the command returns one.
        let result = is_one_of(&WITH_RESULT).then(|| unsafe { returned.assume_init() });
        !attempt.has_arrived && result.is_none_or(|result| result == vk::Result::ERROR_VALIDATION_FAILED_EXT)
    };

    let (first, returned) = attempt(Stage::WithinLimit);
    if first.errors == 0 {
        // Either the fail action keeps too much, or the relay below would not notice an invalid call.
        if !first.has_arrived && !first.has_warning {
            note("valid, yet did not arrive");
        }
        return returned;
    }
    if !was_kept(first, returned) {
        note("not kept within the limit");
        return returned;
    }
    let (second, returned) = attempt(Stage::PastLimit);
    if !was_kept(second, returned) {
        note("not kept past the limit");
        return returned;
    }
    // Noted first, since a real finding may end the process.
    note(if is_one_of(&WITH_RESULT) || is_one_of(&WITHOUT_RESULT) { "kept" } else { "may have an unchecked result" });
    let (real, returned) = attempt(Stage::Real);
    if [second.errors, real.errors] != [first.errors; 2] {
        note("drew other errors when repeated");
    }
    returned
}
