halves = [[1, 2, 3, 4], [5, 6, 7, 8]]
odd_even = [[1, 3, 5, 7], [2, 4, 6, 8]]

def test_windowed():
    truth = Communities([halves] * 3)
    found = Communities([[[1, 3, 4], [2, 5, 6, 7, 8]], [[1, 2, 4], [3, 5, 6, 7, 8]], [[1, 2, 3, 4, 6], [5, 7, 8]]])
    assert.eq([round(x, 4) for x in score.windowed(truth, found)], [0.2856] * 3)
    assert.eq([round(x, 4) for x in score.windowed(truth, found, "nvi", 3)], [0.3852])
    assert.eq(score.windowed(truth, found, "jaccard", 3), [4 / 12])
    assert.near(score.squared_error(truth, found, "jaccard", 3), 4 / 9)
    assert.eq(score.windowed(truth, truth, "nmi", 2), [1, 1])
    assert.eq(score.windowed(Communities([[], halves]), truth[:2]), [None, 0])
    assert.fails(lambda: score.windowed(truth, found, window=4), r"window is 4, .*\(3\)")
    assert.fails(lambda: score.windowed(truth[:1], Communities([[[1, 2], [2, 3]]])), "onmi")

def test_responsiveness():
    truth = Communities([halves, odd_even, odd_even, odd_even])
    late = Communities([halves, halves, halves, odd_even])
    never = Communities([halves] * 4)
    apart = score.ami(truth[:1], truth[1:2])
    assert.eq(score.stability(late, per_step=True), [1, 1, apart])
    assert.near(score.stability(late), (2 + apart) / 3)
    assert.near(score.correctness(truth, late), (3 + apart) / 4)
    assert.eq(score.correctness(truth, late, "morphing"), 1)
    assert.eq(score.correctness(truth, late, "morphing", per_step=True), [apart] * 3 + [1])
    assert.eq([score.crossing_point(truth, found) for found in [truth, late, never]], [1, 3, None])
    assert.eq([score.delay(truth, found, 1) for found in [truth, late, never]], [0, 2, 3])
    assert.fails(lambda: score.delay(truth, late[:2], 1), "4 steps")

test_windowed()
test_responsiveness()
