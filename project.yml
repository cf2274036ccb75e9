title: "spacy-coord"
description: >
  Trains, scores and packages the components. The workflow `all` remakes the shipped weights.
  To set a variable, name the project folder first: `spacy project run all . --vars.kwdlc=0`.

vars:
  corpora: "assets/corpora"  # A folder of the three archives.
  kwdlc: 1  # 0 leaves out KWDLC, whose terms are for research.
  work: "work"
  weights: "spacy_coord/weights"
  limit: 0  # Sentences of each set; 0 is all.
  pretrain_words: 24000000
  # Or a detector to go on from, such as spacy_coord/weights/coord_detector.npz.
  teacher_start: "${vars.work}/encoder.npz"
  teacher_steps: 4300
  taught: 30000
  detector_steps: 2400
  parser_steps: 2000
  small_steps: 600
  timed: 4000  # Sentences in the benchmark.
  longest: 160  # Words, in the grammar benchmark.
  adapt_arcs: 2000
  curve_labels: 3500
  curve_steps: 200
  ask: "keys.txt"  # With the suffix .conllu, arcs.
  ask_count: 400

directories: ["assets", "configs"]

# By commit, because a git asset cannot be pinned. `verify` checks the data: a failed download
# or a wrong checksum would not stop a workflow.
assets:
  - dest: "assets/corpora/gitlaw-jp.tar.gz"
    url: "https://github.com/aluqas/gitlaw-jp/archive/41be0260d7992355bfcb561921ee6d3ab7eb710d.tar.gz"
    description: "2,092 Acts from e-Gov法令検索"
  - dest: "assets/corpora/WikipediaAnnotatedCorpus.tar.gz"
    url: "https://github.com/ku-nlp/WikipediaAnnotatedCorpus/archive/7d87af5ebb4ddb5aca5b6b99f00d66cfa239c570.tar.gz"
    description: "Kyoto University's Wikipedia corpus (CC BY-SA 4.0)"
  - dest: "assets/corpora/KWDLC.tar.gz"
    url: "https://github.com/ku-nlp/KWDLC/archive/c6ae49d29eca4e1134c6676d682adf5ed6a25f5a.tar.gz"
    description: "Kyoto University's web corpus (for research)"

workflows:
  all:
    - verify
    - convert
    - pretrain
    - train-teacher
    - teach
    - train-detector
    - train-parser
    - train-noun-phrases
    - export
    - evaluate
    - benchmark
    - package
  detector:  # Needs teacher_start, or else pretrain first.
    - convert
    - train-teacher
    - teach
    - train-detector
  experiments:
    - train-log-linear
    - adapt
    - benchmark-grammars
    - ask
    - dispute
    - curve
  smoke:
    - run-small

commands:
  - name: "verify"
    help: "Check that the archives hold the pinned data"
    script:
      - "python -m spacy_coord.training verify '${vars.corpora}' --kwdlc ${vars.kwdlc}"

  - name: "convert"
    help: "Join the labels with their text, and convert the treebanks"
    script:
      - "python -m spacy_coord.training convert '${vars.corpora}' assets/labels ${vars.work}/corpus --kwdlc ${vars.kwdlc} --limit ${vars.limit}"
    deps: ["${vars.corpora}", "assets/labels"]
    outputs: ["${vars.work}/corpus"]

  - name: "pretrain"
    help: "Pretrain the encoder on the permitted Acts and the treebanks' training text"
    # The treebanks are listed twice, so that the statutes do not crowd them out.
    script:
      - "python -m spacy_coord.training pretrain ${vars.work}/encoder.npz ${vars.work}/corpus/statutes-unlabelled.jsonl ${vars.work}/corpus/statutes-train.jsonl ${vars.work}/corpus/wac-train.jsonl ${vars.work}/corpus/kwdlc-train.jsonl ${vars.work}/corpus/wac-train.jsonl ${vars.work}/corpus/kwdlc-train.jsonl --words ${vars.pretrain_words}"
    deps: ["${vars.work}/corpus"]
    outputs: ["${vars.work}/encoder.npz"]

  - name: "train-teacher"
    help: "Train two detectors on the full encoder, each with a seed of its own"
    script:
      - "python -m spacy train configs/teacher.cfg --output ${vars.work}/teacher --paths.train ${vars.work}/corpus/mixture.jsonl --paths.dev ${vars.work}/corpus/statutes-heldout.jsonl --vars.start ${vars.teacher_start} --vars.steps ${vars.teacher_steps}"
      - "python -m spacy train configs/teacher.cfg --output ${vars.work}/second_teacher --system.seed 1 --paths.train ${vars.work}/corpus/mixture.jsonl --paths.dev ${vars.work}/corpus/statutes-heldout.jsonl --vars.start ${vars.teacher_start} --vars.steps ${vars.teacher_steps}"
      - "python -m spacy_coord.training export ${vars.work}/teacher ${vars.work}/teacher/model-last"
    deps: ["configs/teacher.cfg", "${vars.work}/corpus", "${vars.teacher_start}"]
    outputs: ["${vars.work}/teacher/model-last", "${vars.work}/second_teacher/model-last", "${vars.work}/teacher/coord_detector.npz"]

  - name: "teach"
    help: "Label more statute sentences with the teachers' averaged probabilities"
    script:
      - "python -m spacy_coord.training teach ${vars.work}/corpus/statutes-unlabelled.jsonl ${vars.work}/taught.jsonl ${vars.work}/teacher/model-last ${vars.work}/second_teacher/model-last --count ${vars.taught}"
    deps: ["${vars.work}/corpus", "${vars.work}/teacher/model-last", "${vars.work}/second_teacher/model-last"]
    outputs: ["${vars.work}/taught.jsonl"]

  - name: "train-detector"
    help: "Narrow the first teacher, and train it on into the shipped detector"
    script:
      - "python -m spacy train configs/detector.cfg --output ${vars.work}/detector --paths.train ${vars.work}/corpus/mixture.jsonl,${vars.work}/taught.jsonl --paths.dev ${vars.work}/corpus/statutes-heldout.jsonl --vars.start ${vars.work}/teacher/coord_detector.npz --vars.steps ${vars.detector_steps} --vars.learn_rate 0.002 --training.dropout 0.2 --training.batcher.size 4000 --training.batcher.buffer 1024 --training.eval_frequency 500"
    deps: ["configs/detector.cfg", "${vars.work}/corpus", "${vars.work}/teacher/coord_detector.npz", "${vars.work}/taught.jsonl"]
    outputs: ["${vars.work}/detector/model-last"]

  - name: "train-parser"
    help: "Train the shipped parser from the teacher's encoder"
    script:
      - "python -m spacy train configs/parser.cfg --output ${vars.work}/parser --paths.train ${vars.work}/corpus/wac-train.jsonl,${vars.work}/corpus/kwdlc-train.jsonl,${vars.work}/corpus/statutes-arcs.jsonl --paths.dev ${vars.work}/corpus/wac-dev.jsonl,${vars.work}/corpus/kwdlc-dev.jsonl --vars.start ${vars.work}/teacher/coord_detector.npz --vars.steps ${vars.parser_steps} --vars.learn_rate 0.005 --training.dropout 0.3 --training.batcher.size 4000 --training.optimizer.L2 0.1 --training.eval_frequency 500"
    deps: ["configs/parser.cfg", "${vars.work}/corpus", "${vars.work}/teacher/coord_detector.npz"]
    outputs: ["${vars.work}/parser/model-last"]

  - name: "train-noun-phrases"
    help: "Count the example base, and fit the connection strengths and the threshold"
    script:
      - "python -m spacy train configs/noun_phrases.cfg --output ${vars.work}/noun_phrases --paths.train ${vars.work}/corpus/wac-train.jsonl,${vars.work}/corpus/kwdlc-train.jsonl --paths.dev ${vars.work}/corpus/wac-dev.jsonl,${vars.work}/corpus/kwdlc-dev.jsonl --paths.texts ${vars.work}/corpus/statutes-unlabelled.jsonl --vars.start random --vars.steps ${vars.small_steps}"
    deps: ["configs/noun_phrases.cfg", "${vars.work}/corpus"]
    outputs: ["${vars.work}/noun_phrases/model-last"]

  - name: "export"
    help: "Average the detector with its teacher, calibrate it, and write all three weights files"
    script:
      - "python -m spacy_coord.training export ${vars.weights} ${vars.work}/detector/model-last ${vars.work}/parser/model-last ${vars.work}/noun_phrases/model-last --average-with ${vars.work}/teacher/coord_detector.npz --calibrate-on ${vars.work}/corpus/statutes-heldout.jsonl"
    deps: ["${vars.work}/detector/model-last", "${vars.work}/teacher/coord_detector.npz", "${vars.work}/parser/model-last", "${vars.work}/noun_phrases/model-last"]
    outputs: ["${vars.weights}"]

  - name: "evaluate"
    help: "Write P, R and F for each set and method, by key, category and depth"
    script:
      - "python -m spacy_coord.training evaluate ${vars.work}/corpus ${vars.work}/metrics/accuracy.md --weights ${vars.weights}"
    deps: ["${vars.work}/corpus", "${vars.weights}"]
    outputs: ["${vars.work}/metrics/accuracy.md"]

  - name: "benchmark"
    help: "Measure speed and memory beside ja_ginza"
    script:
      - "python -m spacy_coord.training benchmark ${vars.work}/corpus/statutes-unlabelled.jsonl ${vars.work}/metrics/speed.md --weights ${vars.weights} --count ${vars.timed}"
    deps: ["${vars.work}/corpus", "${vars.weights}"]
    outputs: ["${vars.work}/metrics/speed.md"]
    no_skip: true

  - name: "package"
    help: "Build a wheel of the trained pipeline, which spacy.load opens as ja_coord"
    script:
      - "python -m spacy_coord.training package ${vars.work}/packages --weights ${vars.weights}"
    deps: ["${vars.weights}"]
    outputs: ["${vars.work}/packages"]

  - name: "train-log-linear"
    help: "Train the paper's log-linear parser on KWDLC"
    script:
      - "python -m spacy train configs/parser_log_linear.cfg --output ${vars.work}/log_linear --paths.train ${vars.work}/corpus/kwdlc-train.jsonl --paths.dev ${vars.work}/corpus/kwdlc-dev.jsonl --vars.steps ${vars.small_steps}"
    deps: ["configs/parser_log_linear.cfg", "${vars.work}/corpus"]
    outputs: ["${vars.work}/log_linear/model-last"]

  - name: "adapt"
    help: "Plot that parser's accuracy on Wikipedia against the number of arcs added"
    script:
      - "python -m spacy_coord.training adapt ${vars.work}/log_linear/model-last ${vars.work}/corpus ${vars.work}/metrics/adaptation.md --most ${vars.adapt_arcs}"
    deps: ["${vars.work}/log_linear/model-last", "${vars.work}/corpus"]
    outputs: ["${vars.work}/metrics/adaptation.md", "${vars.work}/metrics/adaptation.png"]

  - name: "benchmark-grammars"
    help: "Time the two grammar parsers beside NLTK's"
    script:
      - "python -m spacy_coord.training benchmark-grammars ${vars.work}/metrics/grammars.md --longest ${vars.longest}"
    outputs: ["${vars.work}/metrics/grammars.md"]
    no_skip: true

  - name: "ask"
    help: "List the keys or arcs that the models are least sure of, for a person to fill in"
    script:
      - "python -m spacy_coord.training ask ${vars.work}/corpus/statutes-unlabelled.jsonl ${vars.work}/ask/${vars.ask} --weights ${vars.weights} --count ${vars.ask_count}"
    deps: ["${vars.work}/corpus", "${vars.weights}"]
    outputs: ["${vars.work}/ask/${vars.ask}"]

  - name: "dispute"
    help: "List the labels drawn at random that a model trained on the other labels disputes"
    script:
      - "python -m spacy train configs/teacher.cfg --output ${vars.work}/fold --paths.train ${vars.work}/corpus/statutes-chosen.jsonl --paths.dev ${vars.work}/corpus/statutes-heldout.jsonl --vars.start ${vars.work}/encoder.npz --vars.steps ${vars.small_steps}"
      - "python -m spacy_coord.training dispute ${vars.work}/fold/model-last ${vars.work}/corpus/statutes-drawn.jsonl ${vars.work}/ask/disputed.txt"
    deps: ["configs/teacher.cfg", "${vars.work}/corpus", "${vars.work}/encoder.npz"]
    outputs: ["${vars.work}/ask/disputed.txt"]

  - name: "curve"
    help: "Train on a sample of the statute labels, for one point of the learning curve"
    script:
      - "python -m spacy train configs/teacher.cfg --paths.train ${vars.work}/corpus/statutes-train.jsonl --corpora.train.limit ${vars.curve_labels} --paths.dev ${vars.work}/corpus/statutes-heldout.jsonl --vars.start ${vars.work}/encoder.npz --vars.steps ${vars.curve_steps} --training.eval_frequency ${vars.curve_steps}"
    deps: ["configs/teacher.cfg", "${vars.work}/corpus", "${vars.work}/encoder.npz"]
    no_skip: true

  - name: "run-small"
    help: "Run every step on a little data, away from the shipped weights"
    script:
      - "python -m spacy project run all . --force '--vars.corpora=${vars.corpora}' --vars.kwdlc=${vars.kwdlc} --vars.work=work/smoke --vars.weights=work/smoke/weights --vars.limit=30 --vars.pretrain_words=3000 --vars.teacher_steps=2 --vars.detector_steps=2 --vars.parser_steps=2 --vars.small_steps=2 --vars.curve_steps=2 --vars.longest=10 --vars.adapt_arcs=8"
      - "python -m spacy project run experiments . --force '--vars.corpora=${vars.corpora}' --vars.kwdlc=${vars.kwdlc} --vars.work=work/smoke --vars.weights=work/smoke/weights --vars.limit=30 --vars.pretrain_words=3000 --vars.teacher_steps=2 --vars.detector_steps=2 --vars.parser_steps=2 --vars.small_steps=2 --vars.curve_steps=2 --vars.longest=10 --vars.adapt_arcs=8"
