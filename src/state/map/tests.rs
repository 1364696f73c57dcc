use std::collections::HashMap;

use super::*;
use crate::model::AppText;

type Map = HandleMap<plain!([u64; 2])>;

#[test]
fn agrees_with_a_plain_map() {
    let (map, mut expected, mut random) = (Map::default(), HashMap::new(), fastrand::Rng::with_seed(1));
    for step in 0..200_000 {
        let handle = random.u64(1..3000) << random.choice([0, 4, 26]).unwrap();
        assert_eq!(map.get(handle).live(), expected.get(&handle).copied());
        if expected.remove(&handle).is_some() {
            assert!(map.remove(handle));
        } else {
            assert!(!map.remove(handle));
            map.insert(handle, [handle, step]);
            expected.insert(handle, [handle, step]);
        }
    }
    assert_eq!(map.handles().len(), expected.len());
}

#[test]
fn a_reference_does_not_pass_to_the_next_object_with_its_handle() {
    let map = Map::default();
    map.insert(7, [1, 1]);
    let first = map.get(7).object_ref();
    assert_eq!(map.follow(first).live(), Some([1, 1]));
    map.remove(7);
    map.insert(7, [2, 2]);
    assert_eq!(map.follow(first), Found::Missing);
    assert!(!map.is_live(ObjectRef::NONE));
}

#[test]
fn equal_handles_are_counted_and_not_described() {
    let map = Map::default();
    map.insert(7, [1, 1]);
    map.insert(7, [2, 2]);
    assert!(map.remove(7));
    assert!(matches!(map.get(7), Found::Ambiguous(_)));
    map.settle(7, 1, [2, 2]);
    assert_eq!(map.get(7).live(), Some([2, 2]));
    assert!(map.remove(7));
    assert!(!map.remove(7));
}

#[test]
fn a_name_outlives_its_object_but_does_not_pass_to_the_next() {
    let map = Map::default();
    let name = |map: &Map| map.notes(7).map(|notes| notes.name.map(|name| name.to_string()));
    assert_eq!(name(&map), None);
    map.insert(7, [0, 0]);
    map.annotate(7, &mut |notes| notes.name = Some(AppText::new(c"first")));
    map.remove(7);
    assert_eq!(name(&map), Some(Some("first".into())));
    map.insert(7, [0, 0]);
    assert_eq!(name(&map), Some(None));
    map.remove(7);
    assert_eq!(name(&map), Some(None));
}

#[test]
fn origins_are_those_of_one_object() {
    let map = Map::default();
    let origins = || map.notes(7).map(|notes| [notes.created.0, notes.destroyed.0]);
    map.insert_at(7, [0, 0], Origin(5));
    assert_eq!(origins(), Some([5, 0]));
    map.remove_at(7, Origin(6));
    assert_eq!(origins(), Some([5, 6]));
    map.insert_at(7, [0, 0], Origin(8));
    map.insert_at(7, [0, 0], Origin(9));
    map.remove_at(7, Origin(10));
    assert_eq!(origins(), Some([0, 0]));
}

#[test]
fn readers_see_whole_records_while_writers_grow_and_shuffle_the_shard() {
    let map = Map::default();
    (1..100).for_each(|handle| map.insert(handle, [handle; 2]));
    std::thread::scope(|scope| {
        for writer in 1..3 {
            let (map, handles) = (&map, writer * 100_000..writer * 100_000 + 20_000);
            scope.spawn(move || {
                handles.clone().for_each(|handle| map.insert(handle, [handle; 2]));
                handles.for_each(|handle| assert!(map.remove(handle)));
            });
        }
        for step in 0..100_000 {
            let (steady, passing) = (step % 99 + 1, 100_000 + step % 20_000);
            assert_eq!(map.get(steady).live(), Some([steady; 2]));
            assert!(map.get(passing).live().is_none_or(|record| record == [passing; 2]));
        }
    });
}
