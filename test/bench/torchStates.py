"""Prints, as JSON, PyTorch's states after one layer for sequences of pieces. Usage: torchStates.py FOLDER LAYER < sequences.json"""
import json
import sys

import torch
from transformers import AutoModel

model = AutoModel.from_pretrained(sys.argv[1], num_hidden_layers=int(sys.argv[2]), add_pooling_layer=False).eval()
with torch.inference_mode():
    print(json.dumps([model(torch.tensor([pieces])).last_hidden_state.flatten().tolist() for pieces in json.load(sys.stdin)]))
