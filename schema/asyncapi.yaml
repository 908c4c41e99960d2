asyncapi: 2.6.0
info:
  title: cutplan
  version: "1"
  description: >
    The MQTT interface of the cutplan daemon. `publish` is what you may send to it, `subscribe` what it sends.
    The topics stand under the default prefix, cutplan/v1, which the configuration can change.
defaultContentType: application/json

servers:
  local:
    url: 127.0.0.1:1883
    protocol: mqtt
    description: Any broker that speaks MQTT 3.1.1 or 5.

channels:
  cutplan/v1/orders/submit:
    publish:
      operationId: submitOrder
      summary: Send a new or revised order. Repeat it until its receipt arrives.
      bindings: {mqtt: {qos: 1, retain: false}}
      message: {name: order, payload: {$ref: order.json}}
  cutplan/v1/orders/cancel:
    publish:
      operationId: cancelOrder
      summary: Cancel an order for good. Repeat it until its receipt arrives.
      bindings: {mqtt: {qos: 1, retain: false}}
      message: {name: cancel, payload: {$ref: cancel.json}}
  cutplan/v1/orders/quote:
    publish:
      operationId: quoteOrder
      summary: Ask when an order would be ready. Repeat it until its receipt arrives.
      bindings: {mqtt: {qos: 1, retain: false}}
      message: {name: quote, payload: {$ref: quote.json}}
  cutplan/v1/stock/set:
    publish:
      operationId: setStock
      summary: Set counted stock. Repeat it until its receipt arrives.
      bindings: {mqtt: {qos: 1, retain: false}}
      message: {name: stock, payload: {$ref: stock.json}}
  cutplan/v1/stock/adjust:
    publish:
      operationId: adjustStock
      summary: Book a delivery or a write-off. Repeat it until its receipt arrives.
      bindings: {mqtt: {qos: 1, retain: false}}
      message: {name: stock-adjust, payload: {$ref: stock-adjust.json}}
  cutplan/v1/machines/{machine}/progress:
    parameters: {machine: {$ref: "#/components/parameters/id"}}
    publish:
      operationId: reportProgress
      summary: Report what is cut. Repeat it until the job shows it. Scrap of a slanted pattern names its cut.
      bindings: {mqtt: {qos: 1, retain: false}}
      message: {name: progress, payload: {$ref: progress.json}}
  cutplan/v1/machines/{machine}/command:
    parameters: {machine: {$ref: "#/components/parameters/id"}}
    publish:
      operationId: commandMachine
      summary: Hold, resume, abort, complete, correct, skip, or answer a recall. Repeat it until its receipt arrives.
      bindings: {mqtt: {qos: 1, retain: false}}
      message: {name: command, payload: {$ref: command.json}}
  cutplan/v1/receipts:
    subscribe:
      operationId: receiveReceipt
      summary: The answer to every request but progress that is valid and has no warning.
      bindings: {mqtt: {qos: 1, retain: false}}
      message: {name: receipt, payload: {$ref: receipt.json}}
  cutplan/v1/orders/{order}/status:
    parameters: {order: {$ref: "#/components/parameters/id"}}
    subscribe:
      operationId: receiveOrderStatus
      summary: Where an order stands.
      bindings: {mqtt: {qos: 1, retain: true}}
      message: {name: order-status, payload: {$ref: order-status.json}}
  cutplan/v1/materials/{material}/stock:
    parameters: {material: {$ref: "#/components/parameters/id"}}
    subscribe:
      operationId: receiveStock
      summary: The counted stock of a material.
      bindings: {mqtt: {qos: 1, retain: true}}
      message: {name: material-stock, payload: {$ref: material-stock.json}}
  cutplan/v1/machines/{machine}/plan:
    parameters: {machine: {$ref: "#/components/parameters/id"}}
    subscribe:
      operationId: receivePlan
      summary: The latest released plan, whole.
      bindings: {mqtt: {qos: 1, retain: true}}
      message: {name: released-plan, payload: {$ref: released-plan.json}}
  cutplan/v1/machines/{machine}/job:
    parameters: {machine: {$ref: "#/components/parameters/id"}}
    subscribe:
      operationId: receiveJob
      summary: The one pattern to cut now; with its angles, for a machine that has a max_angle.
      bindings: {mqtt: {qos: 1, retain: true}}
      message: {name: job, payload: {$ref: job.json}}
  cutplan/v1/machines/{machine}/queue:
    parameters: {machine: {$ref: "#/components/parameters/id"}}
    subscribe:
      operationId: receiveQueue
      summary: What is planned next.
      bindings: {mqtt: {qos: 1, retain: true}}
      message: {name: queue, payload: {$ref: queue.json}}
  cutplan/v1/status:
    subscribe:
      operationId: receiveStatus
      summary: Whether the daemon is online.
      bindings: {mqtt: {qos: 1, retain: true}}
      message: {name: status, payload: {$ref: status.json}}
  cutplan/v1/probe:
    description: The daemon's message to itself, by which it proves the round trip. Others ignore it.

components:
  parameters:
    id:
      description: The id, with every byte but A-Z a-z 0-9 - _ . ~ percent-encoded.
      schema: {type: string, pattern: "^([A-Za-z0-9._~-]|%[0-9A-F]{2})+$"}
