//! Lets tasks that poll for different keys share one request, so that a hundred cost no more than one.

use std::{collections::BTreeMap, mem, sync::Mutex, time::Duration};

use tokio::{
    sync::{Mutex as AsyncMutex, oneshot},
    time::{Instant, sleep_until},
};

use super::lock;

type Question<K, V> = (Vec<K>, oneshot::Sender<Vec<V>>);

pub(super) struct Pool<K, V> {
    questions: Mutex<Vec<Question<K, V>>>,
    /// Whoever holds it makes the next request, for all who have asked by then.
    next_request: AsyncMutex<Instant>,
}

impl<K: Copy + Ord, V: Clone> Pool<K, V> {
    pub fn new() -> Self {
        Self { questions: Mutex::default(), next_request: AsyncMutex::new(Instant::now()) }
    }

    /// The answer always comes from a request made after this call. Shared requests are `gap` apart.
    /// `fetch` gives one value for each key.
    pub async fn ask<E, F>(&self, keys: &[K], gap: Duration, fetch: impl Fn(Vec<K>) -> F) -> Result<Vec<V>, E>
    where
        F: Future<Output = Result<Vec<V>, E>>,
    {
        if gap.is_zero() {
            return fetch(keys.to_vec()).await;
        }
        let (sender, mut receiver) = oneshot::channel();
        lock(&self.questions).push((keys.to_vec(), sender));
        let answer = tokio::select! {
            biased;
            answer = &mut receiver => answer,
            questions = self.gather(gap) => {
                if !questions.is_empty() {
                    Self::answer(questions, &fetch).await?;
                }
                receiver.await
            }
        };
        match answer {
            Ok(values) => Ok(values),
            // The task that asked for us failed, or was dropped.
            Err(_) => fetch(keys.to_vec()).await,
        }
    }

    async fn gather(&self, gap: Duration) -> Vec<Question<K, V>> {
        let mut next_request = self.next_request.lock().await;
        sleep_until(*next_request).await;
        let questions = mem::take(&mut *lock(&self.questions));
        if !questions.is_empty() {
            *next_request = Instant::now() + gap;
        }
        questions
    }

    async fn answer<E, F>(questions: Vec<Question<K, V>>, fetch: impl Fn(Vec<K>) -> F) -> Result<(), E>
    where
        F: Future<Output = Result<Vec<V>, E>>,
    {
        let mut keys: Vec<K> = questions.iter().flat_map(|(keys, _)| keys).copied().collect();
        keys.sort();
        keys.dedup();
        let values = fetch(keys.clone()).await?;
        let values: BTreeMap<K, V> = keys.into_iter().zip(values).collect();
        for (keys, sender) in questions {
            // Whoever asked may have stopped waiting.
            let _ = sender.send(keys.iter().map(|key| values[key].clone()).collect());
        }
        Ok(())
    }
}
