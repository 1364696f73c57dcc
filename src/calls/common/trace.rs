//! `trace_images`: a line in the log for each event in the lives of the images that it names.

use super::call::Call;
use crate::model::{ImageEvent, Move, Mover, Object, ObjectKind, Origin, Related};
use crate::registry::Layout;

impl Call<'_> {
    #[inline]
    pub fn traces(&self) -> bool {
        !self.instance.settings.traced_images.is_empty()
    }

    /// For what this call does to an image or to a view of one, while that is on record.
    #[inline]
    pub fn trace(&self, object: Object, verb: &str) {
        if self.traces() {
            self.trace_object(object, verb);
        }
    }

    #[cold]
    fn trace_object(&self, object: Object, verb: &str) {
        let called = vec![Related::new("called", Origin::PRESENT_CALL, None)];
        let (image, what) = match object.kind {
            ObjectKind::Image => (Some(object), "it".to_owned()),
            _ => {
                let description = self.state.subject(object).description.unwrap_or_default();
                (self.state.image_behind(object), format!("view {:#x} ({description})", object.handle))
            }
        };
        image.inspect(|image| self.log_event(image.handle, self.command, format!("{verb} {what}"), called));
    }

    /// An image is known by its name only from here on, so this also says where it came from.
    pub fn trace_naming(&self, object: Object) {
        if self.traces() && object.kind == ObjectKind::Image {
            let subject = self.state.subject(object);
            let places = vec![
                Related::new("called", Origin::PRESENT_CALL, None),
                Related::new("created", subject.notes.created, None),
            ];
            self.log_event(
                object.handle,
                self.command,
                format!("names it ({})", subject.description.unwrap_or_default()),
                places,
            );
        }
    }

    /// For the transitions that have taken effect since the last time.
    pub fn trace_transitions(&self) {
        if !self.traces() {
            return;
        }
        for Move { image, range, transition, command, submitted } in self.state.take_moves() {
            let Some((handle, record)) = self.state.images.handle_of(image).zip(self.state.images.follow(image).live())
            else {
                continue;
            };
            let Some(all) = self.subresources(&record.desc) else { continue };
            let place = if submitted.is_some() { "recorded" } else { "called" };
            let submit = submitted.map(|origin| Related::new("submitted", origin, None));
            let places: Vec<_> = [Related::new(place, transition.origin, None)].into_iter().chain(submit).collect();
            let layout = match (transition.layout, transition.by) {
                (Layout::UNKNOWN, _) => "a layout that Viewfinder cannot follow".into(),
                (layout, Mover::FinalLayout) => format!("its finalLayout, {layout}"),
                (layout, _) => layout.to_string(),
            };
            for range in all.ranges(all.spans(range)) {
                let part = all.name(range).unwrap_or("it".into());
                self.log_event(handle, command, format!("moves {part} to {layout}"), places.clone());
            }
        }
    }

    fn log_event(&self, handle: u64, command: &'static str, what: String, places: Vec<Related>) {
        let Some(name) = self.state.notes(ObjectKind::Image.of(handle)).and_then(|notes| notes.name) else { return };
        if self
            .instance
            .settings
            .traced_images
            .iter()
            .any(|pattern| pattern.matches(&name.as_given().to_string_lossy()))
        {
            self.log(ImageEvent { handle, name, command, what, places });
        }
    }
}
