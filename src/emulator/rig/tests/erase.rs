use super::*;

const MODEL: KitModel = KitModel::Lcd36x24;

fn slow(says_busy: bool) -> TestRig {
    let mut rig = Rig::holding(animation(MODEL, 5, 0), Readings::of(&["slow-erase"]));
    if !says_busy {
        rig.cable.rewrite_replies = Some(Box::new(|bytes| bytes.into_iter().filter(|byte| *byte != 0x65).collect()));
    }
    rig
}

#[test]
fn a_slow_erase_shows_its_time_and_is_sent_once() {
    for says_busy in [true, false] {
        let (mut rig, target) = (slow(says_busy), animation(MODEL, 2, 0x5A));
        rig.session.handle_request(push_request(&target, Erasure::Confirmed), rig.now);
        rig.run_for(Duration::from_millis(9500));
        assert_eq!(rig.session.progress().unwrap().description(), "Erasing: 9 s so far");
        rig.finish();
        assert_eq!(rig.changes().iter().filter(|change| change.starts_with("erase")).count(), 1);
        assert_eq!(rig.unmarked_flash(), target);
    }
}

#[test]
fn a_cancel_ends_the_wait_at_once_and_the_next_push_waits_for_that_erase() {
    for says_busy in [true, false] {
        let (mut rig, target) = (slow(says_busy), animation(MODEL, 2, 0x5A));
        rig.session.handle_request(push_request(&target, Erasure::Confirmed), rig.now);
        rig.run_for(Duration::from_secs(4));
        rig.session.handle_cancel(rig.now);
        assert_eq!(rig.session.poll_outcome(), Some(Err(JobError::LeftErasing)));
        rig.commands();
        assert!(matches!(
            rig.push(&target, Erasure::Ask),
            Ok(Pushed::Done(Forecast { erase: None, .. }, Assurance::Verified))
        ));
        assert!(!rig.commands().contains(&Command::Erase));
        assert_eq!(rig.unmarked_flash(), target);
    }
}
