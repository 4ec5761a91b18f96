use super::*;
use crate::protocol::ReadScope;

const MODEL: KitModel = KitModel::Lcd36x24;

fn with_leftovers() -> Flash {
    let mut flash = animation(MODEL, 3, 0x11);
    flash.set_block(Block::still(address(0x700), Phases::steady(3)));
    flash.replace(image(MODEL, 0x700), vec![0x22; 120]);
    flash.replace(image(MODEL, 0x7FF), vec![0x33; 120]);
    flash
}

fn read(rig: &mut TestRig, scope: ReadScope) -> Flash {
    let Ok(Outcome::Read(_, flash)) = rig.perform(Request::Read(scope)) else { panic!("the read failed") };
    rig.assert_running();
    flash
}

#[test]
fn each_scope_reads_what_it_says() {
    let mut rig = Rig::holding(with_leftovers(), Readings::default());
    assert_eq!(read(&mut rig, ReadScope::Linked), animation(MODEL, 3, 0x11));
    let mut scanned = with_leftovers();
    scanned.remove(image(MODEL, 0x7FF));
    assert_eq!(read(&mut rig, ReadScope::AllBlocks), scanned);
}

#[test]
fn a_backup_restores_byte_for_byte() {
    let mut original = with_leftovers();
    original.program(Record::Setup, &[0x00, 0x00, 0xFF, 0xFF, 0x05, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]);
    let backup = read(&mut Rig::holding(original.clone(), Readings::default()), ReadScope::Everything);
    let mut rig = Rig::holding(animation(MODEL, 9, 0), Readings::default());
    rig.perform(Request::Restore(backup, Verification::WhenQuick)).unwrap();
    assert_eq!(rig.flash(), original);
    rig.assert_running();
}
