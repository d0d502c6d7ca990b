//! The same network on candle, given the same weights: do the gradients agree, and which is faster?
//!
//! `RAYON_NUM_THREADS=1 cargo bench -p wwls-gin --features candle`

use std::time::Instant;

use candle_core::{D, DType, Device, Result, Tensor, Var};
use rand::{Rng, SeedableRng};
use wwls_gin::{Architecture, Batch, Examples, Network};
use wwls_graph::{ReadOptions, Store};

/// What candle needs of a batch. Building it is left out of the timing.
struct Inputs {
    labels: Tensor,
    arcs: [Tensor; 2],
    graph_of_node: Tensor,
    sizes: Tensor,
    classes: Tensor,
    dropout: Tensor,
}

impl Inputs {
    fn new(batch: &Batch, kept: &[bool]) -> Result<Self> {
        let (mut from, mut to, mut graph_of_node) = (Vec::new(), Vec::new(), Vec::new());
        for (graph, index) in batch.graphs.iter().zip(0u32..) {
            let start = graph_of_node.len() as u32;
            from.extend(graph.edges().flat_map(|(a, b)| [start + a, start + b]));
            to.extend(graph.edges().flat_map(|(a, b)| [start + b, start + a]));
            graph_of_node.extend(vec![index; graph.node_count()]);
        }
        let cpu = &Device::Cpu;
        Ok(Self {
            labels: Tensor::from_iter(batch.labels().map(|label| label as u32), cpu)?,
            arcs: [Tensor::new(from, cpu)?, Tensor::new(to, cpu)?],
            graph_of_node: Tensor::new(graph_of_node, cpu)?,
            sizes: Tensor::from_iter(batch.graphs.iter().map(|graph| graph.node_count() as f32), cpu)?
                .unsqueeze(1)?,
            classes: Tensor::from_iter(batch.classes.iter().map(|&class| class as u32), cpu)?.unsqueeze(1)?,
            dropout: Tensor::from_iter(kept.iter().map(|&kept| 2.0 * f32::from(kept)), cpu)?
                .reshape((batch.graphs.len(), ()))?,
        })
    }
}

fn gradient(
    mut parameters: &[f32],
    Architecture { layers, width }: Architecture,
    labels: usize,
    inputs: &Inputs,
) -> Result<Vec<f32>> {
    let mut variables = Vec::new();
    let mut next = |rows: usize, columns: usize| {
        variables.push(Var::from_slice(
            parameters.split_off(..rows * columns).unwrap(),
            (rows, columns),
            &Device::Cpu,
        )?);
        Result::Ok(variables[variables.len() - 1].as_tensor().clone())
    };
    let mut x = inputs.labels.clone();
    for layer in 0..layers {
        let epsilon = next(1, 1)?;
        x = if layer == 0 {
            next(labels, width)?.index_select(&x, 0)?
        } else {
            x.matmul(&next(width, width)?)?
        };
        x = x.broadcast_mul(&(epsilon + 1.0)?)?.index_add(
            &inputs.arcs[1],
            &x.index_select(&inputs.arcs[0], 0)?,
            0,
        )?;
        x = x
            .broadcast_add(&next(1, width)?)?
            .relu()?
            .matmul(&next(width, width)?)?
            .broadcast_add(&next(1, width)?)?
            .relu()?;
        x = x.broadcast_sub(&x.mean_keepdim(0)?)?;
        x = x
            .broadcast_mul(&next(1, width)?.div(&(x.sqr()?.mean_keepdim(0)? + 1e-5)?.sqrt()?)?)?
            .broadcast_add(&next(1, width)?)?;
    }
    x = inputs.dropout.zeros_like()?.index_add(&inputs.graph_of_node, &x, 0)?.broadcast_div(&inputs.sizes)?;
    x = x.matmul(&next(width, width)?)?.broadcast_add(&next(1, width)?)?.relu()?.mul(&inputs.dropout)?;
    x = x.matmul(&next(width, 2)?)?.broadcast_add(&next(1, 2)?)?;
    let gradients =
        (x.exp()?.sum_keepdim(D::Minus1)?.log()? - x.gather(&inputs.classes, 1)?)?.mean_all()?.backward()?;
    let flat = variables.iter().map(|variable| {
        gradients.get(variable).unwrap().to_dtype(DType::F32)?.flatten_all()?.to_vec1::<f32>()
    });
    Ok(flat.collect::<Result<Vec<_>>>()?.concat())
}

/// The fastest of thirty runs, in milliseconds.
fn time<T>(mut step: impl FnMut() -> T) -> f64 {
    let once = |_| {
        let start = Instant::now();
        std::hint::black_box(step());
        1e3 * start.elapsed().as_secs_f64()
    };
    (0..30).map(once).fold(f64::MAX, f64::min)
}

fn main() -> Result<()> {
    let mutag = Store::offline("data").load("MUTAG", &ReadOptions::default(), &|_, _| ()).unwrap();
    let examples = Examples { graphs: &mutag.graphs, classes: &mutag.classes().unwrap().of_graph };
    let (batch, rng) =
        (examples.batch(&Vec::from_iter(0..64)), &mut rand_chacha::ChaCha8Rng::seed_from_u64(0));
    for width in [32, 128] {
        let architecture = Architecture { layers: 3, width };
        let (mut network, kept) = (
            Network::new(examples, architecture, rng),
            Vec::from_iter((0..64 * width).map(|_| rng.random())),
        );
        let (parameters, inputs) = (network.parameters.clone(), Inputs::new(&batch, &kept)?);
        let on_candle = || gradient(&parameters, architecture, mutag.node_labels.names().len(), &inputs);
        let gap = on_candle()?
            .iter()
            .zip(network.learn(&batch, &kept).1)
            .map(|(a, b)| (a - b).abs())
            .fold(0.0, f32::max);
        assert!(gap < 1e-3, "the gradients differ by {gap}");
        let (ours, theirs) = (time(|| network.learn(&batch, &kept)), time(on_candle));
        println!(
            "width {width}: {ours:.2} ms a batch, candle {theirs:.2} ms ({:.1}x); gradients within {gap:.0e}",
            theirs / ours
        );
    }
    Ok(())
}
