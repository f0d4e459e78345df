//! x
mod branching;
mod graph;
mod search;
mod solvers;
mod spelling;
mod audit;
mod analysis;
mod history;
mod experiment;
#[cfg(test)]
mod testing;
/// x
pub type Error = Box<dyn std::error::Error + Send + Sync>;
/// x
pub fn tmp() {
 let a: Vec<String> = std::env::args().collect();
 let g = graph::formats::read(&graph::formats::Source::open(a[1].as_ref()).unwrap(), None, None).unwrap().graph;
 let t = std::time::Instant::now();
 let task = search::Task{complement: a.len()>5, ..search::Task::minimize(a[2].parse().unwrap()).timeout(std::time::Duration::from_secs_f64(a[3].parse().unwrap()))};
 let o = solvers::Registry::new([]).get(&a[4]).unwrap().run(&g, &task).unwrap();
 println!("{} {} {} {} {} {} {:?}", o.lower_bound, o.solution.unwrap().len(), t.elapsed().as_secs_f64(), g.vertex_count(), g.edge_count(), o.nodes, o.techniques);
}
