//! Calls that use views: descriptor writes, framebuffers and dynamic rendering.

mod allowances;
mod descriptors;
mod framebuffers;
mod rendering;
mod stock;
mod target;

use std::fmt::Debug;
use std::sync::LazyLock;

use VkLayer_viewfinder::rules::catalog;
use ash::vk;

use crate::comparison::under_each_profile;
use crate::pair::Vuids;
use crate::profiles::{PROFILES, Profile};
use crate::random::{Choose, Rng};
use crate::support::{Backend, Rig};
use crate::tally::{Allowances, Tally};
use stock::Stock;
use target::Target;

/// One kind of call, as plain values.
trait Use: Debug + Sized + 'static {
    /// What a device needs for such calls, besides the views.
    type Fixture;

    fn is_possible(_: &Profile) -> bool {
        true
    }

    fn fixture(rig: &Rig, stock: &Stock) -> Self::Fixture;

    fn valid(profile: &Profile, backend: Backend, random: &mut Rng) -> Self;

    fn mutate(&mut self, random: &mut Rng);

    fn targets(&self) -> Vec<Target>;

    /// Makes the call. `stock` has a view for each of the targets.
    fn submit(&self, rig: &Rig, stock: &Stock, fixture: &Self::Fixture);
}

/// Spreads `cases` over the profiles that allow the call.
fn compare<Case: Use>(backend: Backend, cases: usize, allowances: &'static Allowances<Case>) -> Tally<Case> {
    static IN_SCOPE: LazyLock<Vuids> = LazyLock::new(|| catalog::all().into_iter().map(|rule| rule.id).collect());

    let profiles: Vec<_> = PROFILES.iter().filter(|profile| Case::is_possible(profile)).collect();
    let cases_per_profile = cases / profiles.len();
    under_each_profile(backend, profiles, allowances, |pair, profile, random, tally| {
        let stocks = pair.map(|rig| Stock::new(rig, profile));
        let fixtures = pair.zip(&stocks).map(|(rig, stock)| Case::fixture(rig, stock));
        for _ in 0..cases_per_profile {
            let mut case = Case::valid(profile, backend, random);
            for _ in 0..random.changes() {
                case.mutate(random);
            }
            if !case.targets().iter().all(|target| stocks.provide(pair, target)) {
                continue;
            }
            pair.zip(&stocks).zip(&fixtures).map(|((rig, stock), fixture)| case.submit(rig, stock, fixture));
            let verdicts = pair.verdicts();
            // The Khronos layer may have stopped at a rule that is not about images.
            if verdicts.khronos.is_subset(&IN_SCOPE) {
                tally.add(&case, &verdicts);
            }
        }
    })
}

/// A command buffer that is never submitted, so that no driver acts on a call that a layer wrongly lets through.
struct Recorder(vk::CommandBuffer);

impl Recorder {
    fn new(rig: &Rig) -> Self {
        Self(rig.recording())
    }

    /// Resets the buffer afterwards, so that it does not matter whether a pass has begun.
    fn record(&self, rig: &Rig, commands: impl FnOnce(vk::CommandBuffer)) {
        commands(self.0);
        // SAFETY: the buffer is never pending.
        unsafe { rig.device.reset_command_buffer(self.0, Default::default()) }.unwrap();
        rig.begin(self.0);
    }
}
