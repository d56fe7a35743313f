// Sphinx gives a heading that matches a search the same score as its page. Put the heading first.
Scorer.score = ([_page, _title, anchor, _text, score]) => score + (anchor ? 1 : 0);
