works = cite(detect.infomap, "generate.bazzi", detect.multislice)
for key in ["theseus", "rosvall2009", "dedomenico2015", "aslak2018", "bazzi2020", "mucha2010", "cazabet2020"]:
    assert.eq(works.count("{%s," % key), 1)
assert.eq((works.count("@"), works.count("{")), (7, works.count("}")))
assert.fails(lambda: cite("detect.infomapp"), "is no builtin")
