// Package dynamic finds communities with persistent labels in a dynamic graph.
// Each file holds one detector. All take weighted graphs, give every present
// node a label unless their static method leaves some out, and return the same
// result for the same seed on any number of cores. Results carry the graph's times
// and attributes. A detector that cannot take a directed, signed or two-mode graph
// returns an error that names the conversion.
//
// Each published method is written from its description. The sections below say where it
// departs from the authors' work, beyond what its function's comment says, and how it is tested.
//
// # Louvain's family
//
//   - Leiden refines greedily and makes two iterations.
//   - SmoothedGraph uses the weights αA + (1 − α)C, where C links the pairs that were together.
//   - AlphaGMA drops a vanished edge once it has faded to a millionth of its weight.
//   - DynaMo visits every node when a step touches half of them, and at the latest when a
//     tenth of the graph's weight has changed.
//   - Transversal runs Louvain and then Leiden, since Louvain alone cannot part what it has
//     joined across steps. On a plain graph of 32 steps or more with weak ties, it instead
//     solves each step from the one before, joins the results through time, and moves nodes.
//   - Consensus repeats its vote at most five times, and returns the partition that holds most weight.
//
// # Pamfil, beside IterModMax
//
//   - Omega is the value at which modularity equals the log posterior. Theirs is half of
//     that, which coupling="authors" gives.
//   - A round improves the last round's partition, and also tries labels that never change.
//     Theirs starts afresh, as restart=True does at several times the cost.
//   - Weights count, in units of the mean edge weight. Nodes may be absent and steps empty.
//   - At least half an edge lies between communities and half a label changes, so that the
//     estimates stay finite. They treat both as special cases.
//   - The resolution is lowered if a step has, on average, over 30 communities of under 5
//     nodes. They lower it at over 30 labels in all.
//   - The rounds also stop on returning to a setting already tried.
//   - The paper's separate estimates for each step are not offered.
//
// Modularity at the estimated values equals the log posterior to 10⁻⁹, and a sample of the
// model gives back its parameters within 6%.
//
// # FacetNet, Estrangement and DYNMOGA
//
// On random graphs of six nodes, what each optimises equals its formula to 10⁻⁹. The cores of
// FacetNet and DYNMOGA are closed, so FacetNet's normalisations and DYNMOGA's operators follow
// the usual descriptions, and were not checked against the papers' text.
//
//   - FacetNet's authors must be told the number of communities, or try a whole range. When
//     ours changes, the past of a community that ends is dropped and a new one has none; the
//     paper compares the two reconstructed graphs instead.
//   - Each of its fits starts with 1% of random membership, because the updates cannot raise a
//     zero. With a given number, a step with no past takes the best of ten random starts.
//     Convergence is tested at every fourth iteration.
//   - Estrangement finds λ by bisection, and not at all if the best free partition is within
//     the limit. The authors use Brent's method, and add ten runs at each new value.
//   - Its answer is the best run within the limit at any λ, or else the one that exceeds it least.
//     On 100 small graphs it always kept the limit, and reached the optimum on 94.
//   - DYNMOGA's options Inherit and Guided are our own. A copy of another individual ranks last.
//     A mutation changes one link, and a child that had no crossover is always mutated. On 50
//     graphs of six nodes it always reached the highest modularity.
//
// # LAGO, beside the programs of 2024 and of version 1
//
//   - Joint membership is only a score here, and directed graphs are refused.
//   - A move may open a new community. Only their default schedule of moves is offered.
//   - The search maximises exactly the score. Version 1 appears to search with half the
//     resolution and half the omega of its score; no run has confirmed that.
//   - Time is counted in windows, or in the greatest common divisor of the distances between
//     steps, from the first step to the last. Repeated links add up, where they refuse them.
//   - A node that is present without links keeps its last label, or has its first one early.
//     The score counts that time, and the search does not.
//   - The score fills a pause between equal labels, and is not rounded. A return to the same
//     community is free, as in version 1 but not in 2024.
//
// The score equals that of 2024 to 10⁻¹² on 63 values. Returns and weights are checked only
// against our own computation. On tiny streams the search reaches the optimum.
//
// # Infomap, beside version 2.15.1
//
//   - The relax limit is 1 by default, since without one the cost grows with the square of the
//     steps. It reaches equally far both ways; with neighbourhood coupling, theirs omits the last step.
//   - Communities are not nested, as with their option -2.
//   - The first two trials, which are the default, begin from Louvain on the summed graph and on
//     each step. StaticInfomap begins one of its four from Louvain. Others begin with every node alone.
//   - Refining divides a community by one round of moves, and stops after five rounds. Moves try
//     no random communities, and no neighbour follows a node. A node also tries its communities
//     of other steps, while it has at most 32.
//   - A weight below 10⁻¹⁰⁰ of the heaviest counts as that much. As in their program, heavier
//     edges make neighbourhood coupling stronger.
//
// The codelength equals theirs to 10⁻⁹ on five small cases. Neighbourhood coupling with a limit,
// and directed graphs of several steps, could not be checked against it.
//
// # Cliques and Tiles
//
// The rules follow tnetwork's clique percolation and the author's TILES, and were not checked
// against the two papers. Each step's cliques equal gonum's for k from 2 to 5.
//
//   - Cliques keeps a community that lies inside another, which tnetwork drops, and discards no
//     light edge. A community is part of every joint community that holds all its nodes, and two
//     that share no node are never matched.
//   - In Tiles, edges do not expire by themselves. After a removal, the author's program also
//     expels every member other than the edge's ends and their common neighbours.
//   - When a community falls apart, its largest piece keeps the label, and not the first found.
package dynamic
