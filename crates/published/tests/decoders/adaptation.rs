//! `rda` goes on learning.

use bayespell_inference::{Scores, Tensors};
use bayespell_numerics::random::generator;
use bayespell_numerics::statistics::{auc, mean};
use bayespell_published::{PublishedError, RdaLearner, fit_rda};
use ndarray::{Array2, ArrayD, array, s};

use crate::scenarios::{Person, Session};

fn learner(own: &Session) -> RdaLearner {
    RdaLearner::from_memory(&fit_rda(&own.training()).unwrap().memory).unwrap()
}

fn certainties(session: &Session) -> Vec<f64> {
    session.is_target.iter().map(|&is_target| f64::from(is_target)).collect()
}

#[test]
fn the_memory_gives_the_scorer_back() {
    let own = Person::typical(8, 3, 1.0).spell(4, 4, &mut generator(1, 0));
    assert_eq!(learner(&own).scorer(), fit_rda(&own.training()).unwrap().scorer);
}

#[test]
fn learning_in_steps_is_learning_at_once() {
    let (person, mut generator) = (Person::typical(8, 3, 1.0), generator(2, 0));
    let (own, later) = (person.spell(4, 4, &mut generator), person.spell(2, 4, &mut generator));
    let probabilities: Vec<f64> = certainties(&later).iter().map(|sure| 0.1 + 0.7 * sure).collect();
    let (mut at_once, mut in_steps) = (learner(&own), learner(&own));
    at_once.learn(later.epochs.view(), &probabilities, 1.0).unwrap();
    for part in [0..7, 7..7, 7..96] {
        let epochs = later.epochs.slice(s![part.clone(), .., ..]);
        in_steps.learn(epochs, &probabilities[part], 1.0).unwrap();
    }
    for name in ["counts", "target.mean", "target.scatter", "non_target.scatter"] {
        let name = &format!("rda.lessons.{name}");
        let [a, b]: [ArrayD<f64>; 2] =
            [&at_once, &in_steps].map(|by| by.memory().get(name).unwrap());
        assert!((a - b).iter().all(|difference| difference.abs() < 1e-8), "{name}");
    }
}

#[test]
fn uncued_sequences_make_up_for_half_the_calibration() {
    let person = Person::typical(16, 6, 1.3);
    let replicate = |seed| {
        let mut generator = generator(seed, 0);
        let [half, full, typing, test] =
            [30, 60, 100, 500].map(|sequences| person.watch_rsvp(sequences, &mut generator));
        let half = learner(&half);
        let mut adapted = half.clone();
        typing.teach(&mut adapted);
        [half, learner(&full), adapted].map(|by| test.rsvp_accuracy(&by.scorer()))
    };
    let replicates: Vec<[f64; 3]> = (0..6).map(replicate).collect();
    let [half, full, adapted] =
        [0, 1, 2].map(|at| mean(&replicates.iter().map(|all| all[at]).collect::<Vec<_>>()));
    assert!(adapted > half + 0.02 && adapted > full - 0.02, "{half}, {full}, {adapted}");
}

#[test]
fn forgetting_follows_a_response_that_changes() {
    let (mut person, mut generator) = (Person::typical(8, 3, 1.5), generator(4, 0));
    let (own, early) = (person.spell(4, 5, &mut generator), person.spell(16, 15, &mut generator));
    person.responses[1] *= -1.0;
    let test = person.spell(20, 5, &mut generator);
    let [forgetful, faithful] = [0.8, 1.0].map(|forgetting| {
        let mut learner = learner(&own);
        learner.learn(early.epochs.view(), &certainties(&early), forgetting).unwrap();
        for _ in 0..12 {
            let trial = person.spell(1, 20, &mut generator);
            learner.learn(trial.epochs.view(), &certainties(&trial), forgetting).unwrap();
        }
        auc(&test.scores(&learner.scorer()), &test.is_target)
    });
    assert!(forgetful > 0.8 && forgetful > faithful + 0.1, "{forgetful}, {faithful}");
}

#[test]
fn the_calibration_is_never_forgotten() {
    let (person, mut generator) = (Person::typical(8, 3, 1.5), generator(6, 0));
    let [own, test] = [0, 1].map(|_| person.spell(20, 5, &mut generator));
    let mut learner = learner(&own);
    let before = auc(&test.scores(&learner.scorer()), &test.is_target);
    for _ in 0..30 {
        let absent = Person::typical(8, 3, 0.0).spell(1, 5, &mut generator);
        learner.learn(absent.epochs.view(), &certainties(&absent), 0.6).unwrap();
        learner = RdaLearner::from_memory(&learner.memory()).unwrap();
    }
    let after = auc(&test.scores(&learner.scorer()), &test.is_target);
    assert!(after > before - 0.02, "{before} before, {after} after");
}

#[test]
fn bad_lessons_are_refused_and_change_nothing() {
    let own = Person::typical(8, 3, 1.0).spell(4, 4, &mut generator(5, 0));
    let (mut learner, sure) = (learner(&own), certainties(&own));
    let before = learner.memory();
    assert!(learner.learn(own.epochs.slice(s![.., .., ..2]), &sure, 1.0).is_err());
    assert!(learner.learn(own.epochs.view(), &sure[1..], 1.0).is_err());
    assert!(learner.learn(own.epochs.view(), &vec![f64::NAN; sure.len()], 1.0).is_err());
    assert!(learner.learn(own.epochs.view(), &sure, 0.0).is_err());
    assert_eq!(learner.memory(), before);

    learner.learn(own.epochs.view(), &sure, 1.0).unwrap();
    for name in ["temporal", "scores", "counts", "target.scatter", "lessons.counts"] {
        let mut damaged = learner.memory();
        damaged.insert(format!("rda.{name}"), Array2::ones((1, 1)));
        assert_eq!(RdaLearner::from_memory(&damaged).err(), Some(PublishedError::Memory));
    }
    assert!(RdaLearner::from_memory(&Tensors::default()).is_err());
}

/// Model files hold these names, so they must stay readable.
#[test]
fn stored_memory_stays_readable() {
    let mut memory = Tensors::default();
    memory.insert("rda.temporal", array![[0.0], [1.0]]);
    memory.insert("rda.spatial", array![[1.0]]);
    memory.insert("rda.regularisation", array![1.0, 0.1]);
    memory.insert("rda.counts", array![200.0, 200.0]);
    for (class, mean) in [("non_target", 0.0), ("target", 2.0)] {
        memory.insert(format!("rda.{class}.mean"), array![mean]);
        memory.insert(format!("rda.{class}.scatter"), array![[200.0]]);
    }
    // Scores of N(∓2, 2²): a detectability of 2, less its standard error of 0.1.
    memory.insert("rda.scores", array![[200.0, -400.0, 1600.0], [200.0, 400.0, 1600.0]]);
    let mut scores = Scores::default();
    RdaLearner::from_memory(&memory)
        .unwrap()
        .scorer()
        .score(array![[9.0], [2.0]].view(), &mut scores);
    assert!((scores.mean() - 1.9).abs() < 1e-5, "{}", scores.mean());
}
