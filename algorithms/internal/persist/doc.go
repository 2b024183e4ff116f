// Package persist is the method behind dynamic.Persistent. It fits a degree-corrected planted
// partition, with one density for each community, to a graph whose edges last from step to step.
//
// Similar steps are pooled into epochs. Within an epoch a node is known by its row, which is its
// position among the epoch's nodes. A community is a group of rows in one epoch, and a label is
// the name that joins communities across epochs. Scores and costs are in nats (natural logarithms).
//
// # Stage 1: pool steps into epochs
//
// An epoch is a run of similar steps, summed into one graph. First the weights are compressed, so that a few
// heavy edges cannot decide: a weight that is x times its step's mean becomes 2x/(1+x).
//
// A step's distance from the current epoch runs from 0, for the same edges, to 1, for no edge in common. It
// is Σ|w − m| / Σ(w + m) over all pairs of nodes, where w is the pair's weight in the step and m its mean
// weight in the epoch. A step starts a new epoch if its distance exceeds 0.06, or if the epoch already has 12
// steps. That distance is kept as the new epoch's novelty.
//
// An epoch whose mean degree is below 3 says too little. It goes on, for up to 768 steps, as long as each
// step's distance is above 0.5.
//
// An edge that lasts is one observation, not many. So the summed weights are multiplied by Σw/Σw², which
// makes equal weights 1.
//
// # Stage 2: correct for degree
//
// Each node has an activity, which says how many edges to expect of it. A pair with activities a and a′ has
// the possible weight a·a′. The density of a set of pairs is their weight divided by their possible weight.
//
//	a = (λ·k/mean(k) + (1 − λ)·s/mean(s))·√h        λ = max(1 − mean(k)/variance(k), 0)
//
// Here k is the node's weighted degree, s the number of steps at which it is present, and h the epoch's
// largest weight, or 1 if that is more. The share λ trusts degrees only as far as they vary more than chance
// would make them.
//
// # Stage 3: score a partition
//
// The background density p is the density between communities. Its estimate includes one imagined edge at the
// density of the whole epoch, so it is never 0. A partition's score is the sum of its communities' scores. A
// community of n nodes, with weight w of a possible weight r, scores
//
//	w·ln((w/r)/p) + (r − w)·ln((1 − w/r)/(1 − p))  +  (0.55·n − 0.5)·ln n − 2
//
// The first two terms are the log-likelihood ratio: how much better the community's own density explains its
// edges than the background does. The ratio is 0 if the community is no denser than the background, and has
// only its first term if w ≥ r.
//
// The other terms come from the cost of describing the community. Listing its members among the epoch's N
// nodes costs n·ln(N/n), and N drops out when partitions are compared. Only 0.55 of that cost is charged,
// because the full cost would give up on faint structure. Stating the density costs 0.5·ln n, and each
// community costs 2 more.
//
// Nodes that are present at exactly the same steps form a cohort. A community made of whole cohorts needs no
// list of members, so it gets 0.55·n·ln(N/n) back.
//
// # Stage 4: search for each epoch's partition
//
// The search has two operations:
//
//   - A local search moves single nodes and merges linked communities while the score rises. It estimates p
//     again as it goes.
//   - To adopt from a proposed partition is to copy each of its communities that raises the score, and then
//     to search locally around the changes.
//
// A merge or an adoption must gain more than 1, counting the change in the background's likelihood.
//
// The forward pass takes the epochs in order. Each starts with a local search from the partition before it,
// unless its novelty is 0.5 or more. It then adopts from runs of Louvain, each improved by a local search,
// and last from the cohorts. An epoch gets one run, and another for every three of its steps, up to five
// runs. The first epoch gets two more. Louvain's resolution is the one at which modularity equals the
// likelihood of the densities found so far (Newman 2016), or 1 if that is more. Successive runs multiply it
// by 1, 1.5 and 0.7.
//
// The backward pass brings what was learnt late to earlier epochs. Each epoch searches locally from the next
// one's partition, unless that epoch's novelty is 0.5 or more, and then adopts from its own earlier
// partition.
//
// Three shortcuts save time:
//
//   - A node stays if 60% of its weight is inside its community. Otherwise it considers only communities to
//     which it has over a quarter of the weight that it has to its own.
//   - A merge is considered only if the edges between the two communities have half the background density,
//     and a tenth of the weight inside the lighter one.
//   - Every second epoch skips Louvain if it has a single step, started from the partition before it, and is
//     not the last.
//
// # Stage 5: smooth each node's path
//
// The Viterbi algorithm finds each node's likeliest path through the communities of all epochs, while the
// other nodes stay where they are. This is done twice.
//
// At each epoch a path earns what the node adds to its community's score, times the epoch's independence.
// That is twice its novelty, kept between 0.4 and 1, so an epoch that mostly repeats the one before counts
// less. Between epochs a path pays for one of two moves:
//
//   - It follows a flow: two or more nodes that go together from one community to one of the next epoch, and
//     are at least 35% of the smaller of the two. This costs −ln of the share of the earlier community that
//     goes the same way. Merges and splits are therefore cheap.
//   - It jumps to any other community, of n nodes. This costs −ln(ρ·n/N). The jump rate ρ is the share of
//     nodes in no flow, times the square of the independence, and at least 0.0005. A node therefore moves
//     alone only on lasting evidence.
//
// # Stage 6: label the communities
//
// A node has an affinity for up to three labels. Each epoch under a label adds 1 to it, and every affinity
// shrinks to 0.7 of itself from one epoch to the next. A community claims a label with the sum of its
// members' affinities, and the strongest claims are granted first.
//
// To continue a label of the epoch before, a community and the label's last members must have in common a
// third of the smaller of the two. To revive a label that has vanished, they must be the same group: their
// Jaccard similarity, the size of their intersection over that of their union, must exceed 0.5.
//
// Affinities alone would let a label enter a mixed group, such as a school's lunch, with one class and leave
// it with another. So labels are then sent home:
//
//   - A node's tenure of a label is the number of epochs in which it bore the label. It never fades, and a
//     node keeps four. A community's tenure T is the sum of its members'.
//   - A community of n nodes is a label's home if it is the same group as the label's members over their
//     whole past. If the label was used in E epochs, with sizes that sum to M, that means T / (M + nE − T) >
//     0.5.
//   - A label has strayed if, since it was last at home, it has passed to a community that was not the same
//     group as its last members.
//
// A community takes back a label whose home it is, if its tenure of that label is longer than its tenure of
// the label that it won. The longest tenures go first. There are two exceptions:
//
//   - A merge. The community keeps the label that it won if that has not strayed, and it has outgrown both
//     labels. It has outgrown a label if it accounts for most of the label's past (T > M/2) and exceeds the
//     label's mean size (n > M/E).
//   - The Ship of Theseus. Another community holds the label, and keeps it against the old members. It does
//     so if it has no longer tenure of any other label, or if the label has not strayed and it has none to
//     take back itself.
//
// A community that is left without a label gets a new one.
//
// # Stage 7: find the step of each change
//
// A node whose label differs between two epochs may change at any step between their middles. It changes at
// the step that makes its edges likeliest, with the old community before that step and the new one from then
// on. Each step away from the boundary between the epochs costs a shift penalty of 2, which keeps noise from
// scattering one change over many steps. If the middles are more than 12 steps apart, as in sparse epochs,
// the node changes at the boundary.
package persist
