package workbench

import "time"

// Notice is a line that shows for a moment.
type Notice struct {
	Text  string
	Error bool
	until time.Time
}

// Question must be answered before the window goes on.
type Question struct {
	Title, Text string
	Answers     []Answer // the first is the default, and the last is what Escape means
}

// Answer is a button of a question. Do may be nil.
type Answer struct {
	Label string
	Do    func()
}

// Answer closes the question with one of its answers.
func (w *Workbench) Answer(i int) {
	answer := w.Question.Answers[i]
	w.Question = nil
	if answer.Do != nil {
		answer.Do()
	}
}

func (w *Workbench) tell(text string) {
	const least, perLetter = 2 * time.Second, 50 * time.Millisecond
	w.Notice = Notice{Text: text, until: w.now.Add(least + time.Duration(len(text))*perLetter)}
}

func (w *Workbench) complain(err error) {
	if err != nil {
		w.tell(err.Error())
		w.Notice.Error = true
	}
}
