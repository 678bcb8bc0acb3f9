use std::collections::BTreeMap;
use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::iter::{repeat, zip};
use std::net::TcpListener;
use std::sync::mpsc::{self, Receiver};

use safetensors::Dtype;
use safetensors::tensor::TensorView;
use serde_json::json;
use tempfile::TempDir;

use super::*;
use crate::hub::{Hub, Repository};
use crate::linear::Linear;

const WORDS: [&str; 9] = ["<s>", "<pad>", "</s>", "<unk>", "<mask>", "a", "b", "c", "d"];
const COMMIT: &str = "0123456789012345678901234567890123456789";

/// The shapes of the tensors of a model of two layers, whose rows are 8 wide.
fn shapes(kind: &str) -> Vec<(String, Vec<usize>)> {
    let mut shapes = Vec::new();
    let mut add = |name: &str, shape: &[usize]| {
        shapes.push((format!("{name}.weight"), shape.to_vec()));
        shapes.push((format!("{name}.bias"), shape[..1].to_vec()));
    };
    let (own, layers, of_layer): (&[_], _, &[_]) = match kind {
        "llama" => (
            &[("model.embed_tokens", &[9, 8][..]), ("model.norm", &[8])],
            "model.layers",
            &[
                ("input_layernorm post_attention_layernorm", &[8][..]),
                ("self_attn.q_proj self_attn.o_proj", &[8, 8]),
                ("self_attn.k_proj self_attn.v_proj", &[4, 8]),
                ("mlp.gate_proj mlp.up_proj", &[12, 8]),
                ("mlp.down_proj", &[8, 12]),
            ],
        ),
        _ => (
            &[
                ("roberta.embeddings.word_embeddings lm_head", &[9, 8]),
                ("roberta.embeddings.position_embeddings", &[10, 8]),
                ("roberta.embeddings.token_type_embeddings", &[1, 8]),
                ("roberta.embeddings.LayerNorm lm_head.layer_norm", &[8]),
                ("lm_head.dense", &[8, 8]),
            ],
            "roberta.encoder.layer",
            &[
                ("attention.self.query attention.self.key", &[8, 8]),
                ("attention.self.value attention.output.dense", &[8, 8]),
                ("attention.output.LayerNorm output.LayerNorm", &[8]),
                ("intermediate.dense", &[12, 8]),
                ("output.dense", &[8, 12]),
            ],
        ),
    };
    own.iter().for_each(|(names, shape)| names.split(' ').for_each(|name| add(name, shape)));
    for (layer, (names, shape)) in (0..2).flat_map(|layer| zip(repeat(layer), of_layer)) {
        names.split(' ').for_each(|name| add(&format!("{layers}.{layer}.{name}"), shape));
    }
    shapes
}

/// Such a model, with random weights.
fn tiny(kind: &str) -> TempDir {
    let (folder, mut rng) = (TempDir::new().unwrap(), fastrand::Rng::with_seed(1));
    let config = json!({
        "model_type": kind, "hidden_act": if kind == "llama" { "silu" } else { "gelu" },
        "hidden_size": 8, "intermediate_size": 12, "num_hidden_layers": 2, "vocab_size": 9,
        "num_attention_heads": 2, "num_key_value_heads": 1, "max_position_embeddings": 10,
        "layer_norm_eps": 1e-5, "pad_token_id": 1, "type_vocab_size": 1, "rope_theta": 100,
        "tie_word_embeddings": true,
    });
    let vocabulary: BTreeMap<_, _> = WORDS.into_iter().zip(0..).collect();
    let tokenizer = json!({
        "model": { "type": "WordLevel", "vocab": vocabulary, "unk_token": "<unk>" },
        "pre_tokenizer": { "type": "WhitespaceSplit" },
        "post_processor": { "type": "BertProcessing", "cls": ["<s>", 0], "sep": ["</s>", 2] },
    });
    let bytes: Vec<u8> = (0..2000).flat_map(|_| (rng.f32() - 0.5).to_le_bytes()).collect();
    let views = shapes(kind).into_iter().enumerate().map(|(at, (name, shape))| {
        let values = &bytes[at * 100..][..4 * shape.iter().product::<usize>()];
        (name, TensorView::new(Dtype::F32, shape, values).unwrap())
    });
    fs::write(folder.path().join(WEIGHTS), safetensors::serialize(views, None).unwrap()).unwrap();
    fs::write(folder.path().join(CONFIG), config.to_string()).unwrap();
    fs::write(folder.path().join(TOKENIZER), tokenizer.to_string()).unwrap();
    folder
}

fn edit(path: &Path, old: &str, new: &str) {
    fs::write(path, fs::read_to_string(path).unwrap().replace(old, new)).unwrap();
}

#[test]
fn the_differing_tokens_are_masked_from_left_to_right() {
    let masked = |a: &[Token], b: &[Token]| {
        masked::blanks([a, b], 9, 6).map(|side| {
            Vec::from_iter(side.into_iter().map(|(blank, token)| (blank.tokens, token)))
        })
    };
    let [two, one] = masked(&[0, 3, 4, 5, 2], &[0, 6, 5, 2]);
    assert_eq!(two, [(vec![0, 9, 9, 5, 2], 3), (vec![0, 3, 9, 5, 2], 4)]);
    assert_eq!(one, [(vec![0, 9, 5, 2], 6)]);
    // Where a token goes, its neighbour is asked for, but never the mark of an end.
    let [longer, shorter] = masked(&[0, 3, 4, 2], &[0, 3, 2]);
    assert_eq!((longer.len(), shorter), (2, vec![(vec![0, 9, 2], 3)]));
    assert_eq!(masked(&[0, 3, 3, 3, 3, 3, 2], &[0, 4, 2]), [[], []]);
}

#[test]
fn a_product_in_8_bits_is_near_the_exact_one_in_spite_of_a_huge_value() {
    const WIDTH: usize = 576;
    let mut rng = fastrand::Rng::with_seed(2);
    let mut random = |rows: usize| Vec::from_iter((0..rows * WIDTH).map(|_| rng.f32() - 0.5));
    let (mut weights, mut input) = (random(5), random(3));
    weights.iter_mut().step_by(WIDTH).for_each(|weight| *weight = 0.0);
    input[0] = 20.0;
    let output = Linear::new(weights.clone(), WIDTH, Some(vec![1.0; 5])).apply(&input);
    let dot = |a: &[f32], b: &[f32]| zip(a, b).map(|(a, b)| a * b).sum::<f32>();
    let exact =
        input.chunks(WIDTH).flat_map(|row| weights.chunks(WIDTH).map(|own| dot(row, own) + 1.0));
    let errors: Vec<f32> = exact.zip(output).map(|(exact, near)| (exact - near).abs()).collect();
    assert!(errors.len() == 15 && errors.iter().all(|&error| error < 0.25), "{errors:?}");
}

#[test]
fn an_answer_does_not_depend_on_what_else_is_asked() {
    let groups = ["a b c,a d c,a c c", "d d a b,d a b", "a x,b", ",a", "a,a", "a b c,a c c"]
        .map(|texts| Vec::from_iter(texts.split(',').map(String::from)));
    let groups = groups.each_ref().map(Vec::as_slice);
    for kind in ["roberta", "llama"] {
        let model = Pretrained::open(tiny(kind).path()).unwrap();
        let together = model.compare(&groups);
        assert_eq!(together, groups.map(|group| model.compare(&[group]).remove(0)));
        assert!(together.concat().concat().concat().iter().all(|log| (-20.0..0.0).contains(log)));
        // No text sees another of its group.
        let [among_others, alone] = [&together[0][1], &together[5][0]].map(|sides| sides.concat());
        assert!(!alone.is_empty() && zip(among_others, alone).all(|(a, b)| (a - b).abs() < 0.01));
        assert_ne!(together[0][0], together[0][1]);
    }
}

#[test]
fn a_broken_model_is_refused_with_the_file_and_the_cause() {
    let refusal = |file: &str, damage: &dyn Fn(&Path)| {
        let folder = tiny("roberta");
        damage(&folder.path().join(file));
        Pretrained::open(folder.path()).err().unwrap().message
    };
    for file in [CONFIG, TOKENIZER, WEIGHTS] {
        let halve = |path: &Path| {
            let bytes = fs::read(path).unwrap();
            fs::write(path, &bytes[..bytes.len() * 3 / 4]).unwrap();
        };
        assert!(refusal(file, &halve).contains(file));
        assert!(refusal(file, &|path| fs::write(path, "").unwrap()).contains(file));
        assert!(refusal(file, &|path| fs::remove_file(path).unwrap()).contains(file));
    }
    for (old, new, cause) in [
        ("roberta", "gpt2", "\"gpt2\" is not supported"),
        ("\"hidden_size\":8", "\"hidden_size\":16", "has the shape"),
        ("\"num_hidden_layers\":2", "\"num_hidden_layers\":3", "is missing"),
        ("\"num_attention_heads\":2", "\"num_attention_heads\":0", "not supported"),
    ] {
        let message = refusal(CONFIG, &|path| edit(path, old, new));
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn a_configuration_is_run_rightly_or_refused() {
    let open = |kind: &str, changes: serde_json::Value| {
        let model = tiny(kind);
        let path = model.path().join(CONFIG);
        let mut config: serde_json::Value =
            serde_json::from_slice(&fs::read(&path).unwrap()).unwrap();
        config.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
        fs::write(path, config.to_string()).unwrap();
        let texts = ["a b c d", "a b d c"].map(String::from);
        Pretrained::open(model.path()).map(|model| model.compare(&[&texts]))
    };
    let with_theta = |theta: f32| open("llama", json!({"rope_theta": theta})).unwrap();
    let newer = json!({"rope_parameters": {"rope_type": "default", "rope_theta": 2.0}});
    assert_ne!(with_theta(2.0), with_theta(1e4));
    assert_eq!(open("llama", newer).unwrap(), with_theta(2.0));
    assert_eq!(open("llama", json!({"rope_theta": null})).unwrap(), with_theta(1e4));
    for (kind, key, value) in [
        ("llama", "rope_parameters", json!({"rope_type": "yarn"})),
        ("llama", "head_dim", json!(2)),
        ("roberta", "is_decoder", json!(true)),
        ("roberta", "position_embedding_type", json!("relative_key_query")),
    ] {
        assert!(open(kind, json!({key: value})).unwrap_err().message.contains(key), "{key}");
    }
}

#[test]
fn an_output_layer_of_its_own_is_refused() {
    let model = tiny("llama");
    let path = model.path().join(WEIGHTS);
    let bytes = fs::read(&path).unwrap();
    let file = safetensors::SafeTensors::deserialize(&bytes).unwrap();
    let vectors = file.tensor("model.embed_tokens.weight").unwrap();
    let zeros = vec![0; vectors.data().len()];
    for (values, is_run) in [(vectors.data(), true), (&zeros, false)] {
        let head = TensorView::new(vectors.dtype(), vectors.shape().into(), values).unwrap();
        let tensors = file.tensors().into_iter().chain([("lm_head.weight".into(), head)]);
        fs::write(&path, safetensors::serialize(tensors, None).unwrap()).unwrap();
        assert_eq!(Pretrained::open(model.path()).is_ok(), is_run);
    }
}

#[derive(Clone, Copy)]
enum Fault {
    Dropped,
    ErrorPage,
}

/// A hub that serves the files of a folder, and tells which it was asked to send. The `faults`
/// spoil its first replies to a request for the weights.
fn hub(model: TempDir, faults: &[Fault], cache: &TempDir) -> (Hub, Receiver<String>) {
    let (listener, (tell, requests)) = (TcpListener::bind("127.0.0.1:0").unwrap(), mpsc::channel());
    let endpoint = Some(format!("http://{}", listener.local_addr().unwrap()));
    let mut faults = Vec::from(faults).into_iter();
    std::thread::spawn(move || {
        for mut stream in listener.incoming().map(Result::unwrap) {
            let lines = BufReader::new(&stream).lines().map(Result::unwrap);
            let head: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
            let file = head[0].trim_end_matches(" HTTP/1.1").rsplit('/').next().unwrap();
            let (mut body, is_get) =
                (fs::read(model.path().join(file)).unwrap(), head[0].starts_with("GET"));
            let fault = if is_get && file == WEIGHTS { faults.next() } else { None };
            if let Some(Fault::ErrorPage) = fault {
                body = b"<html>Sign in first.</html>".into();
            }
            let _ = is_get.then(|| tell.send(file.to_owned()));
            let headers = format!(
                "x-repo-commit: {COMMIT}\r\netag: {file}\r\ncontent-length: {}",
                body.len()
            );
            write!(stream, "HTTP/1.1 200 OK\r\nconnection: close\r\n{headers}\r\n\r\n").unwrap();
            let withheld = usize::from(matches!(fault, Some(Fault::Dropped)));
            let _ = is_get.then(|| stream.write_all(&body[withheld..]));
        }
    });
    (Hub { endpoint, cache: cache.path().into() }, requests)
}

#[test]
fn a_model_is_fetched_once_and_then_found_offline() {
    let (cache, repository) = (TempDir::new().unwrap(), Repository::parse("some/model").unwrap());
    let (hub, requests) = hub(tiny("roberta"), &[], &cache);
    let offline = Hub { endpoint: None, ..hub.clone() };
    assert!(offline.fetch(&repository, &drop).unwrap_err().message.contains("HF_HUB_OFFLINE"));
    assert_eq!(hub.cached(&repository), None);

    for hub in [&hub, &hub, &offline] {
        hub.fetch(&repository, &drop).unwrap();
    }
    assert_eq!(Vec::from_iter(requests.try_iter()), [CONFIG, TOKENIZER, WEIGHTS]);
    let folder = offline.cached(&repository).unwrap();
    assert!(folder.ends_with(format!("models--some--model/snapshots/{COMMIT}")));
    Pretrained::open(&folder).unwrap();
}

#[test]
fn a_bad_download_is_tried_again_and_never_kept() {
    for fault in [Fault::Dropped, Fault::ErrorPage] {
        let cache = TempDir::new().unwrap();
        let repository = Repository::parse(&format!("model@{COMMIT}")).unwrap();
        let (hub, _) = hub(tiny("roberta"), &[fault; 4], &cache);
        let error = hub.fetch(&repository, &drop).unwrap_err();
        assert!(error.message.contains("cannot download model.safetensors"), "{error:?}");
        assert_eq!(hub.cached(&repository), None);
        hub.fetch(&repository, &drop).unwrap();
        Pretrained::open(&hub.cached(&repository).unwrap()).unwrap();
    }
}

#[test]
fn the_weights_of_an_unsupported_model_are_not_fetched() {
    let (cache, model) = (TempDir::new().unwrap(), tiny("roberta"));
    edit(&model.path().join(CONFIG), "roberta", "gpt2");
    let (hub, requests) = hub(model, &[], &cache);
    let error = hub.fetch(&Repository::parse("model").unwrap(), &drop).unwrap_err();
    assert!(error.message.contains("not supported"));
    assert_eq!(Vec::from_iter(requests.try_iter()), [CONFIG]);
}

#[test]
fn a_path_is_no_name_on_the_hub() {
    for name in ["", "../a", "./a", "/a", "a/b/c", "a/..", "a@../b", "a b"] {
        assert!(Repository::parse(name).is_none(), "{name}");
    }
}

#[test]
#[ignore = "it downloads 600 MB"]
fn real_models_score_as_they_do_in_transformers() {
    type Case = (Vec<String>, Difference);
    for line in include_str!("../reference.jsonl").lines() {
        let (name, cases): (&str, Vec<Case>) = serde_json::from_str(line).unwrap();
        let (hub, repository) = (Hub::from_env(), Repository::parse(name).unwrap());
        hub.fetch(&repository, &drop).unwrap();
        let model = Pretrained::open(&hub.cached(&repository).unwrap()).unwrap();
        for (texts, expected) in cases {
            let (found, expected) = (model.compare(&[&texts])[0][0].concat(), expected.concat());
            // The error of 8 bits grows as a token gets less likely.
            let is_near = |(found, exact): (&f32, &f32)| (found - exact).abs() < 0.4 - 0.08 * exact;
            let agrees = found.len() == expected.len() && zip(&found, &expected).all(is_near);
            assert!(agrees, "{name}, {texts:?}: {found:?} against {expected:?}");
        }
    }
}
