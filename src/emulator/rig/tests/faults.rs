use super::*;
use crate::protocol::Scope;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Fault {
    Drop,
    Flip(u8),
    Stray(u8),
    /// Nothing more gets through for this many bytes.
    Silence(usize),
    /// A byte that makes the kit answer 6E.
    Spoil,
    BrownOut,
    Press(Key),
}

/// Faults in one direction, each at the number of the byte that it strikes.
#[derive(Debug, Default)]
struct Schedule {
    faults: Vec<(usize, Fault)>,
    passed: usize,
    muted: usize,
}

impl Schedule {
    fn apply(&mut self, bytes: Vec<u8>, mut strike_kit: impl FnMut(Fault)) -> Vec<u8> {
        let mut delivered = Vec::new();
        for byte in bytes {
            let mut arriving = vec![byte];
            for (_, fault) in self.faults.iter().filter(|(position, _)| *position == self.passed) {
                match *fault {
                    Fault::Drop => arriving.clear(),
                    Fault::Flip(bit) => arriving = vec![byte ^ 1 << bit],
                    Fault::Stray(stray) => arriving.push(stray),
                    Fault::Spoil => arriving.push(b'?'),
                    Fault::Silence(length) => self.muted = length,
                    Fault::BrownOut | Fault::Press(_) => strike_kit(*fault),
                }
            }
            self.passed += 1;
            match self.muted.checked_sub(1) {
                Some(left) => self.muted = left,
                None => delivered.extend(arriving),
            }
        }
        delivered
    }
}

#[derive(Debug, Default)]
pub struct Faults {
    to_kit: Schedule,
    to_host: Schedule,
}

impl Faults {
    pub fn towards_kit(&mut self, bytes: Vec<u8>, kit: &mut Emulator, now: Moment) -> Vec<u8> {
        if self.to_kit.faults.is_empty() {
            self.to_kit.passed += bytes.len();
            return bytes;
        }
        self.to_kit.apply(bytes, |fault| match fault {
            Fault::Press(key) => {
                kit.handle_press(key, now);
                kit.handle_release(key, now);
            }
            _ => kit.brown_out(now),
        })
    }

    pub fn towards_host(&mut self, bytes: Vec<u8>) -> Vec<u8> {
        self.to_host.apply(bytes, drop)
    }
}

const MODEL: Model = Model::Lcd36x24;

fn running_a_demo(readings: Readings, browser: &Browser) -> Rig {
    let mut rig = Rig::connect(animation(MODEL, 4, 0), readings, browser);
    rig.faults = Faults::default();
    rig
}

/// How many bytes an undisturbed push puts on the line, to the kit and to the host.
fn traffic(target: &Flash) -> (usize, usize) {
    let mut rig = running_a_demo(Readings::default(), &Browser::default());
    rig.push(target, Erasure::Confirmed).unwrap();
    (rig.faults.to_kit.passed, rig.faults.to_host.passed)
}

#[test]
fn any_one_dropped_byte_is_recovered_from_without_the_user() {
    let target = animation(MODEL, 1, 0x5A);
    let (to_kit, to_host) = traffic(&target);
    for position in 0..to_kit + to_host {
        let mut rig = running_a_demo(Readings::default(), &Browser::default());
        match position.checked_sub(to_kit) {
            None => rig.faults.to_kit.faults.push((position, Fault::Drop)),
            Some(position) => rig.faults.to_host.faults.push((position, Fault::Drop)),
        }
        let result = rig.push(&target, Erasure::Confirmed);
        assert!(matches!(result, Ok(Pushed::Done(_, Assurance::Verified))), "byte {position}: {result:?}");
        assert_eq!(rig.unmarked_flash(), target, "byte {position}");
    }
}

fn random_faults(random: &mut fastrand::Rng, (to_kit, to_host): (usize, usize)) -> Faults {
    let mut faults = Faults::default();
    for _ in 0..random.usize(1..=3) {
        let silence = Fault::Silence([5, 300, usize::MAX][random.usize(..3)]);
        let either_way = [Fault::Drop, Fault::Flip(random.u8(..8)), Fault::Stray(random.u8(..)), silence];
        let kit_only = [Fault::Spoil, Fault::BrownOut, Fault::Press(Key::One), Fault::Press(Key::Two)];
        // Replies to writes are few and short, so they get a share of their own.
        match random.u8(..4) {
            0 => faults.to_kit.faults.push((random.usize(..to_kit), either_way[random.usize(..4)])),
            1 => faults.to_kit.faults.push((random.usize(..to_kit), kit_only[random.usize(..4)])),
            2 => faults.to_host.faults.push((random.usize(..20), either_way[random.usize(..4)])),
            _ => faults.to_host.faults.push((random.usize(..to_host), either_way[random.usize(..4)])),
        }
    }
    faults
}

#[test]
fn seeded_faults_end_in_the_right_flash_or_an_error_and_a_second_try_mends_it() {
    let target = animation(MODEL, 3, 0x5A);
    let traffic = traffic(&target);
    let (mut verified, mut failed, mut unplugged) = (0, 0, 0);
    for seed in 0..2000 {
        let mut random = fastrand::Rng::with_seed(seed);
        let browser = Browser::default();
        let mut rig = running_a_demo(random.choice(Readings::assorted()).unwrap(), &browser);
        rig.faults = random_faults(&mut random, traffic);
        rig.session.handle_request(Request::Push(target.clone(), Erasure::Confirmed, Verification::WhenQuick), rig.now);
        let is_unplugged = seed % 8 == 0;
        let limit = rig.now + Duration::from_millis(if is_unplugged { random.u64(..900) } else { 120_000 });
        while rig.session.progress().is_some() && rig.now < limit {
            rig.step(Some(limit));
        }
        match rig.session.poll_outcome() {
            Some(Ok(outcome)) => {
                assert!(matches!(outcome, Outcome::Pushed(Pushed::Done(_, Assurance::Verified))), "seed {seed}");
                assert_eq!(rig.unmarked_flash(), target, "seed {seed}: falsely verified");
                verified += 1;
                continue;
            }
            Some(Err(error)) => {
                assert!(matches!(error, JobError::Line { .. } | JobError::Mismatch(_)), "seed {seed}: {error}");
                failed += 1;
            }
            None => {
                assert!(is_unplugged, "seed {seed}: hung");
                unplugged += 1;
            }
        }
        let mut rig = rig.reconnect(&browser);
        if !matches!(rig.push(&target, Erasure::Ask), Ok(Pushed::Done(..))) {
            rig.push(&target, Erasure::Confirmed).unwrap();
        }
        assert_eq!(rig.unmarked_flash(), target, "seed {seed}");
    }
    assert!(verified > 1000 && failed > 100 && unplugged > 100, "{verified} {failed} {unplugged}");
}

#[test]
fn a_port_opened_at_any_point_of_a_busy_kits_reports_connects() {
    for (readings, skipped) in
        Readings::assorted().into_iter().flat_map(|readings| (0..7).map(move |skipped| (readings, skipped)))
    {
        // Addresses whose low byte is also a reply or a report.
        for number in [0x11, 0x61, 0x6E, 0x79, 0xFF] {
            let mut flash = animation(MODEL, 0x100, 0);
            flash.replace(Record::Setup, Setup { key_two_start: address(number), ..flash.setup().unwrap() }.to_bytes());
            let mut rig = Rig::holding(flash.clone(), readings);
            (rig.kit, rig.now) = (Emulator::with_flash(flash, readings), Moment::ZERO);
            rig.session = Session::new(Box::new(NoStore), 0, rig.now);
            rig.faults.to_host.muted = skipped;
            assert!(matches!(rig.finish(), Some(Ok(Outcome::Identified(_)))), "{readings:?} {skipped} {number}");
        }
    }
}

#[test]
fn noise_in_both_directions_never_panics_or_hangs() {
    for seed in 0..200 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut rig = running_a_demo(Readings::default(), &Browser::default());
        let likely = [0x61, 0x79, 0x6E, 0x11, 0xFF, 0xFE, 0x00, b'0', b'A', 0x28, 0x51];
        let mut noise = |count| -> Vec<u8> {
            (0..count).map(|_| if random.bool() { random.u8(..) } else { likely[random.usize(..11)] }).collect()
        };
        rig.kit.handle_bytes(&noise(500), rig.now);
        rig.session.handle_request(Request::Read(Scope::Linked), rig.now);
        rig.session.poll_transmit();
        rig.session.handle_bytes(&noise(500), rig.now);
        assert!(rig.finish().is_some());
    }
}

#[test]
fn noise_in_an_erased_block_is_not_taken_for_contents() {
    let mut rig = Rig::new(MODEL, Readings::default());
    rig.faults = Faults::default();
    rig.faults.to_host.faults.push((20, Fault::Flip(1)));
    assert_eq!(rig.perform(Request::Read(Scope::Linked)), Ok(Outcome::Read(Scope::Linked, Flash::erased(MODEL))));
}

#[test]
fn a_stray_boot_report_never_leaves_the_kit_stopped() {
    let target = animation(MODEL, 1, 0x5A);
    let (_, to_host) = traffic(&target);
    for position in to_host - 60..to_host {
        let mut rig = running_a_demo(Readings::default(), &Browser::default());
        rig.faults.to_host.faults.push((position, Fault::Stray(0x11)));
        rig.push(&target, Erasure::Confirmed).unwrap();
        rig.run_for(Duration::from_millis(50));
        rig.assert_running();
    }
}
