// Never two sounds at once: whatever starts to play pauses what was playing, in this tab or another.
if (!window.jdOneSound) {
  window.jdOneSound = true;
  const otherTabs = new BroadcastChannel("jdcore sound");
  let playing;
  const takeOver = (player) => {
    if (playing !== player) playing?.pause();
    playing = player;
    otherTabs.postMessage("playing");
  };
  otherTabs.onmessage = () => playing?.pause();
  document.addEventListener("play", (event) => takeOver(event.target), true);

  // Streamlit's recorder plays through an element outside the document, whose events never arrive here.
  const play = HTMLMediaElement.prototype.play;
  HTMLMediaElement.prototype.play = function () {
    takeOver(this);
    return play.call(this);
  };
}
