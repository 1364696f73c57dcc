//! Programs that record, submit and destroy in a random order, compared by the first step that each layer objects to.

use ash::vk::{self, CommandBufferLevel as Level};

use crate::pair::{Both, Vuids, take_errors};
use crate::random::{Choose, Rng, seed};
use crate::support::canvas::{Canvas, Part, Way};
use crate::support::descriptors::Compute;
use crate::support::{Backend, Layer, Rig};
use crate::tally::{Allowances, Ids, Only, Settled, Tally};

const PROGRAMS: usize = 300;
const CANVASES: usize = 3;

static ALLOWANCES: Allowances<Program> = Allowances {
    our_premises: &[],
    khronos_premises: &[],
    settled: &[of_secondary(Only::Ours, &["00072", "03876"]), of_secondary(Only::Khronos, &["00070", "03874"])],
};

const fn of_secondary(only: Only, ids: Ids) -> Settled<Program> {
    let when = |program: &Program| program.steps.contains(&Step::Execute);
    Settled { name: "A submit with a stale secondary command buffer", only, ids, decides_validity: false, when }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Step {
    /// Starts over in the secondary command buffer and the primary one.
    Begin,
    Use {
        canvas: usize,
        way: Way,
        level: Level,
    },
    End(Level),
    Execute,
    Submit {
        is_second_form: bool,
    },
    Wait,
    Destroy {
        canvas: usize,
        part: Part,
    },
}

#[derive(Debug)]
struct Program {
    /// The first canvas is a swapchain's image.
    has_window: bool,
    steps: Vec<Step>,
}

impl Program {
    fn random(random: &mut Rng, has_window: bool) -> Self {
        let mut program = Self { has_window, steps: Vec::new() };
        for _ in 0..random.usize(1..=2) {
            program.steps.push(Step::Begin);
            program.add_uses(random, Level::SECONDARY);
            program.add(random, Step::End(Level::SECONDARY));
            // First, since the rule on recording into a stale command buffer is not one of ours.
            if random.bool() {
                program.add(random, Step::Execute);
            }
            program.add_uses(random, Level::PRIMARY);
            program.add(random, Step::End(Level::PRIMARY));
            for _ in 0..random.usize(1..=2) {
                let is_second_form = random.bool();
                program.add(random, Step::Submit { is_second_form });
                program.add(random, Step::Wait);
            }
        }
        program
    }

    fn is_gone(&self, canvas: usize, is_meant: impl Fn(Part) -> bool) -> bool {
        self.steps
            .iter()
            .any(|&step| matches!(step, Step::Destroy { canvas: at, part } if at == canvas && is_meant(part)))
    }

    /// Perhaps destroys something first.
    fn add(&mut self, random: &mut Rng, step: Step) {
        let canvas = random.usize(..CANVASES);
        let part = match random.pick(&[Part::Framebuffer, Part::View, Part::Image, Part::Memory]) {
            Part::Image | Part::Memory if self.has_window && canvas == 0 => Part::Swapchain,
            part => part,
        };
        // The rule on a framebuffer that is in use is not one of ours.
        let is_ours = !(step == Step::Wait && part == Part::Framebuffer);
        if random.percent(25) && is_ours && !self.is_gone(canvas, |gone| gone == part) {
            self.steps.push(Step::Destroy { canvas, part });
        }
        self.steps.push(step);
    }

    fn add_uses(&mut self, random: &mut Rng, level: Level) {
        for _ in 0..random.usize(1..=2) {
            let (canvas, way) = (random.usize(..CANVASES), random.pick(&Way::ALL));
            let is_possible = match way {
                Way::RenderPass => level == Level::PRIMARY,
                Way::Dispatch => !(self.has_window && canvas == 0),
                // The Khronos layer would let its destroyed attachments through to the driver.
                Way::Rendering => false,
                _ => true,
            };
            if is_possible && !self.is_gone(canvas, |part| way.needs(part)) {
                self.steps.push(Step::Use { canvas, way, level });
            }
        }
    }

    /// Each rule of the first step that is reported, after that step's number.
    fn play(&self, rig: &Rig, painter: &Compute, window: Option<&vk::SwapchainCreateInfoKHR>) -> Vuids {
        let mut canvases = Vec::from_iter(window.map(|info| rig.window(info, Default::default())));
        canvases.resize_with(CANVASES, || rig.canvas(painter));
        let mut buffers = Default::default();
        let mut verdicts = self.steps.iter().enumerate().map(|(number, &step)| {
            let vuids = take(rig, step, &mut canvases, &mut buffers);
            Vuids::from_iter(vuids.into_iter().map(|vuid| format!("{number}-{vuid}")))
        });
        verdicts.find(|vuids| !vuids.is_empty()).unwrap_or_default()
    }
}

/// `buffers` are indexed by their level.
fn take(rig: &Rig, step: Step, canvases: &mut [Canvas], buffers: &mut [vk::CommandBuffer; 2]) -> Vuids {
    let (of, [primary, secondary]) = (|level: Level| level.as_raw() as usize, *buffers);
    match step {
        Step::Begin if primary == Default::default() => {
            let pool = rig.command_pool(0);
            *buffers = [Level::PRIMARY, Level::SECONDARY].map(|level| rig.recording_in(pool, level));
        }
        Step::Begin => [secondary, primary].into_iter().for_each(|buffer| rig.begin(buffer)),
        Step::Use { canvas, way, level } => canvases[canvas].record(way, buffers[of(level)]),
        Step::End(level) => _ = rig.try_end(buffers[of(level)]),
        Step::Execute => rig.execute(primary, &[secondary]),
        Step::Submit { is_second_form } => _ = rig.submit_alone(&[primary], is_second_form),
        Step::Wait => rig.finish_work(),
        Step::Destroy { canvas, part } => {
            return canvases[canvas].try_destroy(part).into_iter().map(|message| message.vuid).collect();
        }
    }
    take_errors(rig)
}

fn compare(backend: Backend) {
    let has_window = backend == Backend::SwiftShader;
    let features = vk::PhysicalDeviceVulkan13Features::default().dynamic_rendering(true).synchronization2(true);
    let builder = Rig::on(backend).api(1, 3).features(features);
    let builder = if has_window { builder.swapchains() } else { builder };
    let rigs = Both { ours: Layer::Ours, khronos: Layer::Khronos }.map(|&one| builder.clone().layers(&[one]).build());
    let stages = rigs.map(|rig| (rig, rig.painter(), has_window.then(|| rig.swapchain_info())));
    let (mut random, mut tally) = (Rng::with_seed(seed()), Tally::new(&ALLOWANCES));
    for _ in 0..PROGRAMS {
        let program = Program::random(&mut random, has_window);
        tally.add(&program, &stages.map(|(rig, painter, window)| program.play(rig, painter, window.as_ref())));
        rigs.assert_silent(&program);
    }
    tally.conclude(PROGRAMS, 10);
}

#[test]
fn on_lavapipe() {
    compare(Backend::Lavapipe);
}

#[test]
fn on_lavapipe_25() {
    compare(Backend::Lavapipe25);
}

#[test]
fn on_swiftshader() {
    compare(Backend::SwiftShader);
}
