//! Decides each code, and takes its seats. Seats that were taken with nobody told go to that pass's next scan.

use std::time::Duration;

use lastcall_client::{BoxOfficeError, Client, Error, Result, entry::EntranceKeys};
use solana_sdk::pubkey::Pubkey;

use super::{answer::Answer, unfinished::Unfinished};

pub struct Doorkeeper {
    /// A client whose wallet is the door's key.
    pub client: Client,
    pub entrance: EntranceKeys,
    /// The most seats that one scan takes.
    pub most: u32,
    pub wait: Duration,
    pub unfinished: Unfinished,
}

impl Doorkeeper {
    /// The answer to one code. It fails only if this door can admit nobody any more.
    pub async fn answer(&mut self, code: &str) -> Result<Answer> {
        let (wait, mut sending) = (self.wait, None);
        let decided = tokio::time::timeout(wait, self.decide(code, &mut sending)).await;
        let cause = match decided {
            Ok(Ok(answer)) => return Ok(answer),
            Ok(Err(Error::Unwelcome(reason))) => return Ok(Answer::Refused(reason)),
            Ok(Err(error)) if closes_the_door(&error) => return Err(error),
            Ok(Err(Error::Unknown { cause, .. })) => cause,
            Ok(Err(error)) => return Ok(Answer::TryAgain { cause: error.to_string() }),
            Err(_) => format!("the RPC node gave no result in {}", humantime::format_duration(wait)),
        };
        Ok(match sending {
            Some(pass) => Answer::Unknown { pass, cause },
            None => Answer::TryAgain { cause },
        })
    }

    /// Notes that an answer has been printed, which is what finishes an admission.
    pub fn told(&mut self, answer: &Answer) {
        if let Answer::Admit { pass, .. } = answer {
            self.unfinished.finish(pass);
        }
    }

    /// Checks a code and takes its seats. `sending` names the pass from the moment that a transaction for it may have
    /// left.
    async fn decide(&mut self, code: &str, sending: &mut Option<Pubkey>) -> Result<Answer> {
        loop {
            let listed = self.client.identify(&self.entrance, code).await?;
            let (pass, left) = (listed.address, listed.account.seats_left());
            let id = self.unfinished.id_of(&pass);
            match listed.account.admissions.iter().find(|it| Some(it.id) == id).map(|it| it.seats) {
                // The organiser has undone that admission, so this scan starts another.
                Some(0) => self.unfinished.finish(&pass),
                Some(seats) => return Ok(Answer::Admit { pass, seats, seats_left: left, signature: None }),
                None => {}
            }
            listed.check_seats_left()?;
            let (id, seats) = (self.unfinished.begin(pass), left.min(self.most));
            *sending = Some(pass);
            match self.client.admit_with_id(&self.entrance, &listed, id, seats).await {
                // Another door was first, or this one's earlier try. The next reading says which.
                Err(error) if error.sale_reason() == Some(BoxOfficeError::AdmittedMeanwhile) => {
                    *sending = None
                }
                admitted => {
                    let signature = Some(admitted?.signature);
                    return Ok(Answer::Admit { pass, seats, seats_left: left - seats, signature });
                }
            }
        }
    }
}

fn closes_the_door(error: &Error) -> bool {
    matches!(error.sale_reason(), Some(BoxOfficeError::DoorRevoked | BoxOfficeError::EventOver))
}
