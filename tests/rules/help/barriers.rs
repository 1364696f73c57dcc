//! The form in which a help about a wrong layout asks for barriers.

use super::Edit;

/// Each barrier that `option` adds, or `None` if it does not have this form.
pub fn edits(option: &str) -> Option<Vec<Edit>> {
    let (place, list) = option.strip_prefix("before ")?.split_once(", add ")?;
    let edit = |one: &str| {
        let (layouts, members) = one.split_once(" with ").unwrap_or((one, ""));
        let ["a", "barrier" | "transition", "from", old, "to", new] = layouts.split(' ').collect::<Vec<_>>()[..] else {
            return None;
        };
        let member = |text: &str| text.split_once(" = ").map(|(member, value)| (member.into(), value.into()));
        let members = members.split_terminator(", ").map(member).collect::<Option<_>>()?;
        Some(Edit::Barrier { before: place.into(), old: old.into(), new: new.into(), members })
    };
    list.split(", and ").map(edit).collect()
}

#[test]
fn barriers_are_read_with_their_members_or_refused() {
    let barrier = |old: &str, members| Edit::Barrier { before: "x".into(), old: old.into(), new: "C".into(), members };
    let members = vec![("baseMipLevel".into(), "1".into()), ("levelCount".into(), "2".into())];
    assert_eq!(
        edits("before x, add a barrier from A to C with baseMipLevel = 1, levelCount = 2, and a barrier from B to C"),
        Some(vec![barrier("A", members), barrier("B", Vec::new())])
    );
    assert_eq!(edits("before x, add a barrier from A to C with 2 mips"), None);
}
