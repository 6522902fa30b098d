//! A case of each error of entrances, passes and doors, for sales/errors.rs to check against the IDL.

use super::*;

pub fn provoke(error: BoxOfficeError, chain: &Chain) -> Instruction {
    use BoxOfficeError::*;
    let mut venue = Venue::on(chain, TokenProgram::Token, PLAIN_TERMS);
    let (pass, fan, thief) =
        (venue.redeem("fan", 2), venue.market.person("fan"), venue.market.person("thief"));
    let Venue { keys, north, .. } = venue;
    let signed_by_thief = |mut instruction: Instruction| {
        instruction.accounts[0].pubkey = thief.owner;
        instruction
    };
    let admit = keys.admit(north, pass, 1, 1, 0);
    if matches!(error, WrongPayer | EventOver | EntranceInUse) {
        venue.chain.set_time(ENDS);
    }
    match error {
        InvalidEnd => keys.extend(ENDS),
        NotMarketCreator => {
            signed_by_thief(Venue::planned(chain, TokenProgram::Token, PLAIN_TERMS).keys.open(ENDS))
        }
        WrongEntrance => {
            keys.admit(north, Venue::on(chain, TokenProgram::Token, PLAIN_TERMS).redeem("fan", 1), 1, 1, 0)
        }
        WrongPayer => keys.close_pass(pass, thief.owner),
        EventOver => admit,
        EventNotOver => keys.close_pass(pass, fan.owner),
        EntranceInUse => keys.close(),
        InvalidPassSeats => venue.redemption("thief", 0),
        TooFewTicketsForPass => {
            venue.chain.set_token_balance(thief.token_account, 2);
            venue.redemption("thief", 3)
        }
        NotHolder => signed_by_thief(keys.replace_pass_key(fan.owner, thief.owner)),
        NotTicketOwner => keys.redeem(thief.owner, thief.owner, fan.token_account, 1, thief.owner),
        PassChanged => keys.restore_seats(&north, pass, 1, 0),
        InvalidRestoration => keys.restore_seats(&north, pass, 1, 1),
        InvalidDoorName => keys.appoint_door(thief.owner, &"é".repeat(17)),
        WrongDoorKey => signed_by_thief(admit),
        DoorRevoked => {
            venue.must(keys.revoke_door(&north));
            admit
        }
        AdmittedMeanwhile => {
            venue.must(admit.clone());
            admit
        }
        InvalidAdmission => keys.admit(north, pass, 1, 3, 0),
        _ => panic!("{error:?} is a sale's"),
    }
}
